// SPDX-License-Identifier: GPL-2.0-only
/* Block devices by their numbers. */

#include <blkid/blkid.h>
#include <glob.h>

#include "base/sysfs.h"
#include "base/text.h"

/* NULL if the file is absent or empty */
static char *first_line(const char *path)
{
	FILE *file = fopen(path, "re");
	char *line = NULL;

	if (file) {
		if (fscanf(file, " %m[^\n]", &line) != 1)
			line = NULL;
		fclose(file);
	}
	return line;
}

char *device_word(dev_t number)
{
	return text("%u:%u", major(number), minor(number));
}

/* The reverse; 0 if @word is NULL or does not start with a number */
dev_t parse_device(const char *word)
{
	unsigned int major_number, minor_number;

	if (!word || sscanf(word, "%u:%u", &major_number, &minor_number) != 2)
		return 0;
	return makedev(major_number, minor_number);
}

char *sysfs_path(dev_t number, const char *attribute)
{
	return text("/sys/dev/block/%u:%u/%s", major(number), minor(number), attribute);
}

/* The first line of an attribute, or NULL */
char *sysfs(dev_t number, const char *attribute)
{
	char *path = sysfs_path(number, attribute), *line = first_line(path);

	free(path);
	return line;
}

/* 0 if it is absent. This keeps no memory, so it can be polled. */
uint64_t sysfs_number(dev_t number, const char *attribute)
{
	char *line = sysfs(number, attribute);
	uint64_t value = strtoull(line ?: "0", NULL, 10);

	free(line);
	return value;
}

/* Unlike a device number, this is never used again, so nothing stale can match it. */
char *sequence_of(dev_t number)
{
	return sysfs(number, "diskseq") ?: "0";
}

char *kernel_name(dev_t number)
{
	return basename(realpath(sysfs_path(number, ""), NULL) ?: "?");
}

bool is_node_of(const char *path, dev_t number)
{
	struct stat st;

	return !stat(path, &st) && S_ISBLK(st.st_mode) && st.st_rdev == number;
}

/* A path to open it by. libblkid reads all of /dev, so the usual names come first. */
char *node_of(dev_t number)
{
	char *usual = text("/dev/%s", kernel_name(number));

	if (is_node_of(usual, number))
		return usual;
	return blkid_devno_to_devname(number) ?: text("/dev/block/%s", device_word(number));
}

/* Those whose directories in sysfs match @pattern. The list ends with 0. */
dev_t *find_devices(const char *pattern)
{
	glob_t found = {};
	size_t count = 0;
	dev_t *list;

	glob(text("%s/dev", pattern), 0, NULL, &found);
	list = calloc(found.gl_pathc + 1, sizeof(*list));
	if (!list)
		fail(EXIT_SYSTEM, "out of memory");
	for (size_t i = 0; i < found.gl_pathc; i++) {
		list[count] = parse_device(first_line(found.gl_pathv[i]));
		count += !!list[count];
	}
	globfree(&found);
	return list;
}

/* Those that the kernel has made */
dev_t *partitions_of(dev_t number)
{
	return find_devices(sysfs_path(number, text("%s*", kernel_name(number))));
}
