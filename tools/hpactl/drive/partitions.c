// SPDX-License-Identifier: GPL-2.0-only
/*
 * --partitions: a linear device for each partition that the drive shows. Each holds the
 * drive, so the kernel refuses any switch that would leave it on the wrong sectors.
 */

#include <ctype.h>

#include "base/retry.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "drive/backing.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/partitions.h"
#include "image/disk.h"
#include "image/gpt.h"
#include "image/layout.h"

static char *owner(const struct drive *drive)
{
	return text("-hpactl-%s-", sequence_of(drive->number));
}

/* It starts as those of kpartx do, which is how lsblk and udev tell a partition. */
static char *uuid_for(const struct drive *drive, const struct partition *part)
{
	return text("part%d%s%" PRIu64 "+%" PRIu64, part->number, owner(drive), part->start,
		    part->sectors);
}

static char *name_for(const struct drive *drive, const struct partition *part)
{
	bool after_digit = isdigit((unsigned char)drive->name[strlen(drive->name) - 1]);

	return text("%s%s%d", drive->name, after_digit ? "p" : "", part->number);
}

/* An area may have no partitions, so the nodes cannot tell that they are wanted. */
char *partitions_mark(const struct drive *drive)
{
	return text(RUN_DIRECTORY "/%s.partitions", sequence_of(drive->number));
}

bool wants_partitions(const struct drive *drive)
{
	return !access(partitions_mark(drive), F_OK);
}

void want_partitions(const struct drive *drive)
{
	mkdir(RUN_DIRECTORY, 0700);
	if (mknod(partitions_mark(drive), S_IFREG | 0600, 0))
		fail_errno("cannot make '%s'", partitions_mark(drive));
}

bool is_partition_node(dev_t number)
{
	return strstr(sysfs(number, "dm/uuid") ?: "", "-hpactl-");
}

/* The list ends with 0. */
static dev_t *find_nodes(const struct drive *drive)
{
	dev_t *list = find_devices(sysfs_path(drive->number, "holders/*")), *end = list;

	for (dev_t *holder = list; *holder; holder++)
		if (strstr(sysfs(*holder, "dm/uuid") ?: "", owner(drive)))
			*end++ = *holder;
	*end = 0;
	return list;
}

static const char *node_name(dev_t node)
{
	return sysfs(node, "dm/name") ?: "?";
}

/* @busy is set to one of them that is open, or to 0. */
int count_partitions(const struct drive *drive, dev_t *busy)
{
	int count = 0;

	*busy = 0;
	for (dev_t *node = find_nodes(drive); *node; node++, count++)
		if (open_count_of(node_name(*node)))
			*busy = *node;
	return count;
}

static bool gets_node(const struct drive *drive, const struct partition *part)
{
	return !part->extended && part->sectors &&
	       part->start + part->sectors <= drive->max_sectors;
}

static bool is_node_for(dev_t node, const struct drive *drive, const struct partition *part)
{
	return gets_node(drive, part) &&
	       !strcmp(sysfs(node, "dm/uuid") ?: "", uuid_for(drive, part));
}

static void remove_outdated(const struct drive *drive, const struct partition *list)
{
	for (dev_t *node = find_nodes(drive); *node; node++) {
		const struct partition *part = list;

		while (part->number && !is_node_for(*node, drive, part))
			part++;
		if (!part->number && !remove_mapping(node_name(*node)))
			warn("%s is no longer a whole partition, but stays", node_name(*node));
	}
}

/* A killed hpactl can have left a node that has no table, and so does not hold the drive. */
void remove_unfinished_nodes(const struct drive *drive)
{
	for (char **name = list_names(); *name; name++)
		if (starts_with(*name, drive->name) && strstr(uuid_of(*name), owner(drive)) &&
		    lacks_table(*name))
			remove_mapping(*name);
}

static bool add_missing(const struct drive *drive, const struct partition *list)
{
	dev_t *nodes = find_nodes(drive);
	bool complete = true;

	for (const struct partition *part = list; part->number; part++) {
		const char *name = name_for(drive, part);
		dev_t *node = nodes;

		if (gets_node(drive, part) && lacks_table(name))
			remove_unfinished_nodes(drive);
		while (*node && !is_node_for(*node, drive, part))
			node++;
		if (*node || part->extended || !part->sectors)
			continue;
		if (!gets_node(drive, part)) {
			warnx("partition %d passes the end of %s, and gets no node", part->number,
			      drive->name);
		} else if (!create_linear(name, uuid_for(drive, part), drive, part->start,
					  part->sectors)) {
			warnx("cannot make the partition node '%s': %s", name,
			      name_is_taken(name) ? "that name is taken" : strerror(errno));
			complete = false;
		}
	}
	return complete;
}

/* If they are wanted, and no SATA disk has its own. False, after a warning, if one is missing. */
bool update_partitions(struct drive *drive)
{
	bool offset, complete = true;

	if (!wants_partitions(drive) || drive->suspended || drive->closed || drive->sata_host >= 0)
		return true;

	/* Until the first node is there, somebody else can still switch. */
	do {
		struct disk disk = open_drive(drive, O_RDONLY);
		const struct partition *list;

		/* The nodes' writes pass this device's cache by. */
		posix_fadvise(disk.fd, 0, 0, POSIX_FADV_DONTNEED);
		list = list_partitions(&disk);
		if (!list->number && gpt_is_too_large(&disk))
			warnx("the GPT of %s has too many entries to read, so there are no nodes",
			      drive->name);
		close(disk.fd);
		remove_outdated(drive, list);
		complete = add_missing(drive, list);
		offset = drive->offset;
	} while (look_up(drive, drive->name) && drive->offset != offset);
	return complete;
}

/* All of them, or none */
void remove_partitions(struct drive *drive)
{
	dev_t busy;

	for (int tries = 0; count_partitions(drive, &busy) && busy;)
		if (!keep_waiting(&tries))
			fail(EXIT_IN_USE, "the partition %s is in use; stop that first",
			     node_name(busy));

	for (dev_t *node = find_nodes(drive); *node; node++) {
		const char *name = node_name(*node);

		if (remove_mapping(name))
			continue;
		warn("cannot remove the partition %s", name);
		update_partitions(drive);
		leave(EXIT_IN_USE);
	}
}
