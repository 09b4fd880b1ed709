/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What hpactl's files share. A function that cannot do its job calls fail(), so
 * whatever has to be undone then is registered with atexit().
 */
#ifndef HPACTL_H
#define HPACTL_H

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define SECTOR_BYTES	512
#define MIB_SECTORS	2048
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof(*(a)))

/* Scripts depend on these; the man page lists them. */
enum exit_code {
	EXIT_SYSTEM = 1,
	EXIT_USAGE,
	EXIT_REFUSED,
	EXIT_IN_USE,
	EXIT_UNSAFE,
	EXIT_NO_DEVICE,
};

#define fail			errx
#define fail_errno(...)		err(EXIT_SYSTEM, __VA_ARGS__)

/* The command line: the words after the command's name, and the options */
struct request {
	char **words;
	int nr_words;
	const char *hide, *profile, *metadata, *key_file, *format;
	bool read_only, split_at_wrap, exclusive_switch;
	bool json, temporary, whole_disk, recovery, passthrough, force;
};

/* A mapped device, as it was when last looked at */
struct drive {
	const char *name;
	char *path;		/* in /dev/mapper */
	char *node;		/* /dev/dm-N, which is there even without udev */
	char *status;		/* the kernel's key=value words */
	dev_t number;
	unsigned int block_sectors;
	int open_count;
	bool read_only, suspended, offset;
	uint64_t native_sectors, max_sectors, nv_max_sectors;
};

/* util.c. Strings are allocated, and left for exit() to free. */
char *text(const char *format, ...) __attribute__((format(printf, 1, 2)));
char *sysfs(dev_t number, const char *attribute);
int must_open(const char *path, int flags);
void read_at(int fd, void *data, size_t bytes, off_t offset, const char *path);
void write_at(int fd, const void *data, size_t bytes, off_t offset, const char *path);
void sync_directory_of(const char *path);
bool is_zero(const void *data, size_t bytes);
bool keep_waiting(int *tries);

/* size.c */
uint64_t boundary_for(const char *size, uint64_t native_sectors, unsigned int block_sectors);
char *human(uint64_t sectors);

/* mapper.c */
bool name_is_taken(const char *name);
bool look_up(struct drive *drive, const char *name);
struct drive find_drive(const char *name);
size_t list_drives(struct drive **drives);
char *status_value(const struct drive *drive, const char *key);
dev_t backing_number(const struct drive *drive);
char *send_message(const struct drive *drive, const char *message);
void create_mapping(const char *name, uint64_t sectors, const char *args, bool read_only,
		    const char *state_file);
bool remove_mapping(const char *name);

/* command.c. Each brings @drive up to date. */
void command(struct drive *drive, const char *message);
bool try_set_max(struct drive *drive, uint64_t sectors, bool permanent);
void set_max(struct drive *drive, uint64_t sectors, bool permanent);
void require_unused(struct drive *drive, const char *otherwise);

/* backing.c */
struct backing {
	dev_t number;
	uint64_t sectors;
	unsigned int block_sectors;
};

struct backing attach(const char *path, bool read_only);
void lock_file(int fd, const char *path, bool read_only);

/* state.c */
char *default_state_file(const char *source);
void make_state_file(const char *path);
void keep_state_file(void);

/* layout.c */
char *find_cut(const struct drive *drive, uint64_t sectors);

/* gpt.c */
bool gpt_fits(const struct drive *drive, uint64_t sectors);
void move_gpt(const struct drive *drive, uint64_t old_sectors);

/* cap.c and mode.c */
void hide_from(struct drive *drive, uint64_t sectors, const struct request *request);
void set_view(struct drive *drive, bool offset, uint64_t sectors, const char *if_in_use);

/* status.c */
uint64_t user_sectors(const struct drive *drive);
void print_summary(const struct drive *drive);

/* The commands */
void run_create(const struct request *request);
void run_remove(const struct request *request);
void run_start(const struct request *request);
void run_status(const struct request *request);
void run_hide(const struct request *request);
void run_unhide(const struct request *request);
void run_offset(const struct request *request);
void run_reset(const struct request *request);
void run_import(const struct request *request);
void run_export(const struct request *request);
void run_lock(const struct request *request);
void run_unlock(const struct request *request);
void run_freeze(const struct request *request);
void run_vm(const struct request *request);

#endif
