// SPDX-License-Identifier: GPL-2.0-only
/* The file that holds a drive's metadata. Its name has to stay the same in every release. */

#include <ctype.h>

#include "hpactl.h"

#define STATE_DIRECTORY	"/var/lib/hpactl"
#define STATE_BYTES	8192

static const char *new_file;

/* What names a disk across reboots and ports, or NULL */
static const char *disk_identity(dev_t number, const char *disk)
{
	static const char * const attributes[] = {
		"dm/uuid", "dm/name", "md/uuid", "wwid", "device/wwid", "serial", "device/serial",
	};

	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++) {
		char *value = sysfs(number, text("%s%s", disk, attributes[i]));

		if (!value)
			continue;
		for (char *c = value; *c; c++)
			if (!isalnum((unsigned char)*c) && !strchr("#+-.:=@", *c))
				*c = '_';
		return value;
	}
	return NULL;
}

static char *beside(const char *image, const char *suffix)
{
	char *path = realpath(image, NULL);

	if (!path)
		fail_errno("cannot find '%s'", image);
	return text("%s%s.hpa", path, suffix);
}

char *default_state_file(const char *source)
{
	const char *start, *disk, *image, *identity;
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
		fail(EXIT_USAGE, "'%s' has no serial number or UUID to know it by next time;\n"
		     "say where to keep its state, with --metadata FILE", source);
	mkdir(STATE_DIRECTORY, 0755);
	sync_directory_of(STATE_DIRECTORY);
	return text(STATE_DIRECTORY "/%s%s.hpa", identity, start ? text("@%s", start) : "");
}

static void remove_new_file(void)
{
	if (new_file)
		unlink(new_file);
}

/* Unless it is there already. It is removed at exit, if keep_state_file() is not called. */
void make_state_file(const char *path)
{
	static const char blank[STATE_BYTES];
	struct stat st;
	int fd;

	if (!stat(path, &st) && (st.st_size || !S_ISREG(st.st_mode)))
		return;
	fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
	if (fd < 0)
		fail_errno("cannot make '%s' (--metadata can put it elsewhere)", path);
	lock_file(fd, path, false);
	new_file = path;
	atexit(remove_new_file);

	write_at(fd, blank, sizeof(blank), 0, path);
	if (fsync(fd) || close(fd))
		fail_errno("cannot flush '%s'", path);
	sync_directory_of(path);
}

void keep_state_file(void)
{
	new_file = NULL;
}
