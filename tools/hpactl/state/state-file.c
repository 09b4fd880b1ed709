// SPDX-License-Identifier: GPL-2.0-only
/*
 * The file that holds a drive's metadata. Its name has to stay the same in every release.
 *
 * After the kernel's STATE_BYTES can come a line with the --format and
 * --sector-size that the disk was last opened with. No guest can write to it.
 */

#include <ctype.h>

#include "base/file.h"
#include "base/signals.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "base/undo.h"
#include "image/disk.h"
#include "image/source.h"
#include "state/metadata.h"
#include "state/state-file.h"

#define STATE_DIRECTORY	"/var/lib/hpactl"
#define OPTIONS_START	"hpactl:"
#define MAX_LINE_BYTES	256

static const char blank[STATE_BYTES];
static const char *new_file;

static struct {
	struct disk file;
	char state[STATE_BYTES];	/* as it was */
} resized;

/* In place, so that it can be a file's name */
static char *make_plain(char *value)
{
	for (char *c = value; *c; c++)
		if (!isalnum((unsigned char)*c) && !strchr("#+-.:=@", *c))
			*c = '_';
	return value;
}

/* What names a disk across reboots and ports, or NULL */
static const char *disk_identity(dev_t number, const char *disk)
{
	static const char * const attributes[] = {
		"dm/uuid", "dm/name", "md/uuid", "wwid", "device/wwid", "serial", "device/serial",
	};

	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++) {
		char *value = sysfs(number, text("%s%s", disk, attributes[i]));

		if (value)
			return make_plain(value);
	}
	return NULL;
}

/*
 * Up to version 1.7 our own SATA disks had no world wide name, and the kernel called them
 * by their vendor, model and serial number. Return that identity, or NULL.
 */
static const char *identity_without_wwn(dev_t number, const char *disk)
{
	int fd = open(sysfs_path(number, text("%sdevice/vpd_pg83", disk)), O_RDONLY | O_CLOEXEC);
	char page[256] = "", *vendor;

	if (fd < 0)
		return NULL;
	vendor = read(fd, page, sizeof(page) - 1) > 0 ? memmem(page, sizeof(page), "ATA     ", 8) :
							NULL;
	close(fd);
	if (!vendor)
		return NULL;
	return make_plain(text("t10.%.*s", 8 + ATA_ID_PROD_LEN + ATA_ID_SERNO_LEN, vendor));
}

static char *in_directory(const char *identity, const char *start)
{
	return text(STATE_DIRECTORY "/%s%s.hpa", identity, start ? text("@%s", start) : "");
}

static char *beside(const char *image, const char *suffix)
{
	char *path = realpath(image, NULL);

	if (!path)
		fail_errno("cannot find '%s'", image);
	return text("%s%s.hpa", path, suffix);
}

static char *default_state_file(const char *source)
{
	const char *start, *disk, *image, *identity, *older;
	uint64_t sector;
	struct stat st;

	if (stat(source, &st) || !S_ISBLK(st.st_mode))
		return beside(source, "");

	/* A partition is known by its disk and its first sector. */
	start = sysfs(st.st_rdev, "start");
	disk = start ? "../" : "";
	sector = strtoull(start ?: "0", NULL, 10);

	image = sysfs(st.st_rdev, text("%sloop/backing_file", disk));
	if (image) {
		const char *offset = sysfs(st.st_rdev, text("%sloop/offset", disk));

		sector += strtoull(offset ?: "0", NULL, 10) / SECTOR_BYTES;
		return beside(image, sector ? text("@%" PRIu64, sector) : "");
	}

	identity = disk_identity(st.st_rdev, disk);
	if (!identity)
		return NULL;
	older = starts_with(identity, "naa.3") ? identity_without_wwn(st.st_rdev, disk) : NULL;
	return in_directory(older && !access(in_directory(older, start), F_OK) ? older : identity,
			    start);
}

/* A block device has none, nor has a larger file, whose other bytes are not ours. */
static const char *read_options(const struct disk *file)
{
	char line[MAX_LINE_BYTES] = "";
	off_t bytes = file->bytes - STATE_BYTES;

	if (file->number || bytes >= MAX_LINE_BYTES)
		return NULL;
	if (!bytes)
		return "";
	read_at(file->fd, line, bytes, STATE_BYTES, file->path);
	line[strcspn(line, "\n")] = 0;
	return starts_with(line, OPTIONS_START) ? text("%s", line + strlen(OPTIONS_START)) : NULL;
}

/* @metadata is the value of that option. */
struct state_file find_state_file(const char *source, const char *metadata)
{
	struct state_file state = { metadata ?: default_state_file(source) };
	struct disk file;
	struct stat st;

	state.exists = state.path && !stat(state.path, &st) && (st.st_size || !S_ISREG(st.st_mode));
	if (!state.exists)
		return state;

	file = open_disk(state.path, O_RDONLY);
	file.lenient = true;
	if (file.bytes >= STATE_BYTES) {
		state.stored = read_stored(&file, 0);
		state.options = read_options(&file);
	}
	close(file.fd);
	return state;
}

static void put_options(int fd, const char *path, const char *options)
{
	const char *line = *options ? text(OPTIONS_START "%s\n", options) : "";

	write_at(fd, line, strlen(line), STATE_BYTES, path);
	if (ftruncate(fd, STATE_BYTES + strlen(line)))
		fail_errno("cannot write '%s'", path);
}

void write_options(const struct state_file *file, const char *options)
{
	int fd;

	if (!file->options || !strcmp(file->options, options))
		return;
	fd = must_open(file->path, O_WRONLY);
	put_options(fd, file->path, options);
	must_sync(fd, file->path);
	close(fd);
}

static void remove_new_file(void)
{
	unlink(new_file);
}

/* It is removed at exit, if keep_state_file() is not called. */
void make_state_file(const struct state_file *file, const char *options)
{
	const char *path = file->path;
	int fd;

	hold_signals();
	if (starts_with(path, STATE_DIRECTORY "/")) {
		mkdir(STATE_DIRECTORY, 0755);
		sync_directory_of(STATE_DIRECTORY);
	}
	fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
	if (fd < 0)
		fail_errno("cannot make '%s' (--metadata can put it elsewhere)", path);
	lock_file(fd, path, false);
	if (lseek(fd, 0, SEEK_END))
		fail(EXIT_IN_USE, "another program has just made '%s'; try again", path);
	new_file = path;
	push_undo(remove_new_file);

	/* The options first: a file without them says that the disk is raw. */
	put_options(fd, path, options);
	write_at(fd, blank, sizeof(blank), 0, path);
	must_sync(fd, path);
	close(fd);
	sync_directory_of(path);
}

static void put_old_state_back(void)
{
	write_at(resized.file.fd, resized.state, STATE_BYTES, 0, resized.file.path);
	must_sync(resized.file.fd, resized.file.path);
}

/* For a disk that has grown. That is undone at exit, if keep_state_file() is not called. */
void resize_state_file(const struct state_file *file, uint64_t sectors)
{
	close(open_source(file->path, false).fd);
	resized.file = open_disk(file->path, O_RDWR);
	read_at(resized.file.fd, resized.state, STATE_BYTES, 0, file->path);
	push_undo(put_old_state_back);
	resize_stored(&resized.file, sectors);
}

void keep_state_file(void)
{
	cancel_undo(remove_new_file);
	cancel_undo(put_old_state_back);
}
