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

#include "ata/profile.h"
#include "ata/taskfile.h"

#define SECTOR_BYTES	512
#define MIB_SECTORS	2048
#define RUN_DIRECTORY	"/run/hpactl"
#define SOME_HOLDER	"a mount or a device stacked on it"
#define WOULD_REPLUG	"it has to be unplugged for this. Stop that first, or add --force"
#define STATE_BYTES	8192

/* Scripts depend on these; the man page lists them. */
enum exit_code {
	EXIT_SYSTEM = 1,
	EXIT_USAGE,
	EXIT_REFUSED,
	EXIT_IN_USE,
	EXIT_UNSAFE,
	EXIT_NO_DEVICE,
	EXIT_FINDINGS,
};

#define fail			errx
#define fail_errno(...)		err(EXIT_SYSTEM, __VA_ARGS__)

/* The command line: the words after the command's name, and the options */
struct request {
	char **words;
	int nr_words;
	const char *hide, *visible, *profile, *metadata, *key_file, *format, *sector_size;
	const char *features, *quirks, *dco, *cases, *junit, *timeout;
	bool from_hpatab;
	bool read_only, split_at_wrap, exclusive_switch, self_contained, partitions, sata;
	bool json, temporary, whole_disk, recovery, passthrough, force, imager, keep, list;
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
	int sata_host;		/* the SCSI host of its SATA port, or -1 */
	bool read_only, suspended, offset;
	uint64_t medium_sectors, native_sectors, max_sectors, nv_max_sectors;
	unsigned int extras;	/* its feature sets and quirks: enum hpa_feature */
	const char *closed;	/* the reason why it refuses all I/O, or NULL */
	const char *refusal;	/* the reason why it refused our last command */
};

/* An open file or block device */
struct disk {
	int fd;
	const char *path;	/* for messages */
	dev_t number;		/* 0 for a file */
	off_t bytes;
	uint64_t sectors;	/* in its whole blocks */
	unsigned int block_sectors;
	bool lenient;		/* it is only being looked over, so a read may fail */
};

/* util.c. Strings are allocated, and left for exit() to free. */
char *text(const char *format, ...) __attribute__((format(printf, 1, 2)));
bool starts_with(const char *string, const char *prefix);
int must_open(const char *path, int flags);
void read_at(int fd, void *data, size_t bytes, off_t offset, const char *path);
void write_at(int fd, const void *data, size_t bytes, off_t offset, const char *path);
void must_sync(int fd, const char *path);
void sync_directory_of(const char *path);
void flush_output(void);
bool is_zero(const void *data, size_t bytes);
bool keep_waiting(int *tries);

/* sysfs.c */
char *sysfs_path(dev_t number, const char *attribute);
char *sysfs(dev_t number, const char *attribute);
uint64_t sysfs_number(dev_t number, const char *attribute);
dev_t parse_device(const char *word);
char *device_word(dev_t number);
char *sequence_of(dev_t number);
char *kernel_name(dev_t number);
char *node_of(dev_t number);
dev_t *find_devices(const char *pattern);
dev_t *partitions_of(dev_t number);

/* program.c */
#define NOT_INSTALLED 127
pid_t start_program(const char * const argv[], int in, int out, int errors, bool outlives_us);
int wait_for(pid_t child);
int run_program(const char * const argv[]);
pid_t related_process(pid_t pid, const char *key);

/* options.c */
int parse_options(struct request *request, const char *command, const char *letters, int argc,
		  char **argv);
bool set_option(struct request *request, const char *letters, const char *word);

/* size.c */
uint64_t boundary_for(const char *size, uint64_t native_sectors, unsigned int block_sectors);
uint64_t visible_for(const char *size, uint64_t native_sectors, unsigned int block_sectors);
unsigned int block_sectors_for(const char *size);
char *human(uint64_t sectors);

/* mapper.c */
bool name_is_taken(const char *name);
int open_count_of(const char *name);
bool look_up(struct drive *drive, const char *name);
bool status_has_changed(const struct drive *drive);
struct drive find_drive(const char *name);
size_t list_drives(struct drive **drives);
char *status_value(const struct drive *drive, const char *key);
char *table_of(const struct drive *drive);
dev_t backing_number(const struct drive *drive);
char *send_message(const struct drive *drive, const char *message);
char *table_for(dev_t backing, const char *options);
void create_mapping(const char *name, uint64_t sectors, const char *args, bool read_only,
		    const char *state_file);
void reload_mapping(const struct drive *drive, const char *args);
bool create_linear(const char *name, const char *uuid, const struct drive *drive, uint64_t start,
		   uint64_t sectors);
void fail_mapping(const struct drive *drive);
bool remove_mapping(const char *name);
void release_mapper(void);

/* command.c. Each brings @drive up to date. */
void command(struct drive *drive, const char *message);
void command_without_partitions(struct drive *drive, const char *message);
void set_max(struct drive *drive, uint64_t sectors, bool permanent);
void allow_permanent_change(struct drive *drive);
void require_open(struct drive *drive);
void require_unlocked(struct drive *drive);
const char *find_user(dev_t number);
void require_unused(struct drive *drive, const char *otherwise);

/* disk.c */
struct disk describe(int fd, const char *path);
struct disk open_disk(const char *path, int flags);
struct disk open_drive(const struct drive *drive, int flags);
struct disk open_source(const char *path, bool read_only);
void read_disk(const struct disk *disk, void *data, size_t bytes, off_t offset);
int claim(const struct disk *disk, bool read_only);
void lock_file(int fd, const char *path, bool read_only);

/* loop.c. An origin is where a disk's first byte is, below any loop devices and partitions. */
struct origin {
	dev_t device;		/* the block device, or the file's file system */
	ino_t inode;		/* 0 for a block device */
	const char *path;	/* the file's, which another may have taken since */
	off_t offset;
};

struct origin origin_of(dev_t number);
struct disk make_loop(const struct disk *disk, unsigned int block_sectors, bool read_only);
void refuse_looped(const struct disk *disk, bool read_only);

/* format.c */
struct format {
	const char *what;
	const char *name;	/* for --format, or NULL */
	const char *unpack;	/* otherwise, the program that does it */
};

bool needs_server(const char *format);
const struct format *format_of_head(const void *head, size_t bytes);
const struct format *format_of(const struct disk *disk);

/* nbd.c */
struct server {
	dev_t number;
	pid_t pid;		/* 0 if hpactl has started none for that device */
	const char *image, *format, *socket;
};

struct disk serve(const struct disk *image, const char *format, bool read_only, bool outlives_us);
void keep_server(void);
struct server server_of(dev_t number);
const char *blame_server(const char *path);
bool stop_server(const struct server *server);

/* holes.c */
struct extent {
	off_t start, end;
};

struct holes {
	int fd;			/* a file to ask, or -1 */
	off_t offset;		/* of the disk in that, or in the map */
	FILE *map;		/* or else what qemu-img prints, or NULL */
	pid_t mapper;
	struct extent data;	/* the last that it printed */
};

struct holes open_holes(const struct disk *disk);
struct extent next_data(struct holes *holes, off_t from, off_t end);
void close_holes(struct holes *holes);

/* stored.c */
struct stored {
	bool present;		/* there is a record, if perhaps none that can be used */
	bool damaged;
	uint64_t native_sectors, max_sectors;	/* 0 without a valid one */
	uint64_t overlay_sectors;		/* what an overlay leaves of the first, or 0 */
	unsigned int needed_features;
	bool sanitizing;
	uint32_t pattern;			/* of that */
};

struct stored read_stored(const struct disk *disk, uint64_t sector);
_Noreturn void refuse_resized(const struct stored *stored, const char *path, uint64_t sectors,
			      bool on_disk);

/* features.c */
unsigned int asked_extras(const struct request *request);
const char *extras_options(unsigned int extras);
void read_extras(struct drive *drive);
bool password_is(const struct drive *drive, const char *state);
void refuse_stale_sanitize(const struct disk *disk, const struct stored *stored, const char *path);
void set_overlay(struct drive *drive, uint64_t sectors, uint64_t user_sectors,
		 const struct request *request);

/* state.c */
struct state_file {
	const char *path;	/* NULL if the disk has nothing to name one by */
	bool exists;
	const char *note;	/* what the disk was last opened with, or NULL if unknown */
	struct stored stored;
};

struct state_file find_state_file(const char *source, const char *metadata);
void make_state_file(const struct state_file *file, const char *note);
void keep_state_file(void);
void write_note(const struct state_file *file, const char *note);

/* contained.c */
uint64_t contained_sector(const struct disk *disk);
struct stored read_contained(const struct disk *disk);
void refuse_grown(const struct disk *disk);
void clear_end(const struct disk *disk, uint64_t user_sectors, bool force);
void keep_end(void);

/* layout.c */
struct partition {
	int number;
	uint64_t start, sectors;
	bool extended;
};

struct partition *list_partitions(const struct disk *disk);
char *find_cut(const struct disk *disk, uint64_t sectors, bool if_sure);
uint64_t layout_end(const struct disk *disk);
unsigned int other_sector_size(const struct disk *disk);

/* gpt.c */
uint64_t gpt_end(const struct disk *disk);
bool gpt_fits(const struct disk *disk, uint64_t sectors);
uint64_t spare_gpt_start(const struct disk *disk);
off_t skip_backup_gpt(const struct disk *disk, off_t at);
void move_gpt(const struct drive *drive, uint64_t old_sectors);

/* survey.c */
uint64_t first_data(const struct disk *disk, uint64_t from, uint64_t end);
void check_format(const struct disk *source, const struct state_file *file);
void check_sector_size(const struct disk *disk, const struct disk *source,
		       const struct state_file *file);
void check_cap(const struct disk *disk, const char *state_path, uint64_t sectors);
void check_for_lost_state(const struct disk *disk, uint64_t native_sectors, uint64_t boundary);

/* partitions.c */
char *partitions_mark(const struct drive *drive);
void want_partitions(const struct drive *drive);
bool wants_partitions(const struct drive *drive);
bool is_partition_node(dev_t number);
int count_partitions(const struct drive *drive, dev_t *busy);
bool update_partitions(struct drive *drive);
void remove_partitions(struct drive *drive);

/* sata.c */
dev_t sata_disk(const struct drive *drive);
char *sata_path(const struct drive *drive);
void require_sata_unused(const struct drive *drive, const char *otherwise);
void set_read_only(const char *path, bool read_only);
void attach_sata(struct drive *drive);
void detach_sata(struct drive *drive);
void follow_sata(struct drive *drive, bool has_other_data);

/* vhost.c */
void lock_exports(const struct drive *drive);
char *export_to_vm(struct drive *drive, bool detaches);
void end_idle_export(const struct drive *drive);

/* udev.c */
char *udev_rule_file(const struct drive *drive);
void demote_in_udev(const struct drive *drive, dev_t source, const struct disk *disk);
void tell_udev(dev_t number);

/* area.c. The hidden area, on the disk behind a drive; in bytes. */
#define CHUNK_BYTES	(4 << 20)
#define HOLE_BYTES	4096

struct area {
	struct drive drive;
	struct disk mapped, disk;
	int sata_fd;		/* a claim of the SATA disk, or -1 */
	off_t start, bytes;
};

extern char chunk[CHUNK_BYTES];

uint64_t hidden_start(const struct drive *drive);
struct disk open_backing(const struct drive *drive, int flags, uint64_t *start_sector);
void lock_boundary(const struct disk *mapped, bool imports);
struct area find_area(const char *name);
void open_area(struct area *area, int flags, bool force);
void check_area(struct area *area);
void check_signals(void);
void progress(off_t done, off_t total);

/* cap.c and mode.c */
const char *check_cut(const struct disk *mapped, uint64_t sectors, bool force);
void hide_from(struct drive *drive, uint64_t sectors, const struct request *request);
void set_view(struct drive *drive, bool offset, uint64_t sectors, const char *if_in_use);
void follow_view(struct drive *drive);

/* hpatab.c */
struct entry {
	int line;
	const char *mistake;	/* or NULL */
	char *words[2];		/* the name and the source */
	struct request request;
	bool nofail;
};

size_t read_hpatab(const char *path, struct entry **entries);

/* signals.c */
void hold_signals(void);
bool is_interrupted(int milliseconds);
void die_if_interrupted(void);

/* events.c. One ATA command or reset, and its result. */
struct event {
	bool by_port;
	int sender;			/* a thread, 0 for the kernel, or -1 if unknown */
	char kind[8];			/* ata, soft, hard or power */
	struct hpa_taskfile sent, result;
	bool paired;			/* it came straight after a READ NATIVE MAX of 28 bits */
	uint8_t error;
	char reason[32];
	unsigned long lost;		/* if not 0, this only tells of a gap */
};

const char *open_events(void);
void select_events(const struct drive *drive, const char *condition);
bool next_event(struct event *event, int milliseconds);

/* status.c. ADD() gives the JSON object "object" a member. */
#define ADD(name, type, value) json_object_object_add(object, name, json_object_new_##type(value))
struct json_object;
void print_json(struct json_object *object);
uint64_t user_sectors(const struct drive *drive);
void print_summary(const struct drive *drive);

/* The commands */
void run_create(const struct request *request);
void run_remove(const struct request *request);
void run_start(const struct request *request);
void run_stop(const struct request *request);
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
void run_attach(const struct request *request);
void run_detach(const struct request *request);
void run_vm(const struct request *request);
void run_trace(const struct request *request);
void run_audit(const struct request *request);

#endif
