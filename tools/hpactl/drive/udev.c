// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping /dev/disk/by-uuid and its like on the mapped device, and off what is behind it.
 *
 * An installed rule could know our devices only by a device-mapper UUID, and that would
 * change their serial numbers. So each gets a rule of its own in /run. It asks for the
 * mapped device's sequence number, and so ends with it, however that is removed.
 */

#include "base/program.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/udev.h"
#include "image/disk.h"
#include "image/server.h"

#define RULES_DIRECTORY	"/run/udev/rules.d"

#define RULE	 "SUBSYSTEM==\"block\", KERNELS==\"%s\", ATTR{[block/%s]diskseq}==\"%s\", " \
		 "OPTIONS+=\"link_priority=-1000\", ENV{UDISKS_IGNORE}=\"1\""
/* While the drive is attached, only its SATA disk can be mounted. */
#define SATA_RULE "SUBSYSTEM==\"block\", KERNELS==\"sata_hpa_offset.%u\", " \
		  "OPTIONS+=\"link_priority=1000\"\n"
#define NO_LINKS ", ENV{UDEV_DISABLE_PERSISTENT_STORAGE_RULES_FLAG}=\"1\""

static bool udev_runs(void)
{
	return !access("/run/udev/control", F_OK);
}

/* Before the rules for storage, which start at 60 */
char *udev_rule_file(const struct drive *drive)
{
	return text(RULES_DIRECTORY "/59-hpactl-%s.rules", sequence_of(drive->number));
}

/* Have udev look at a device and its partitions again, and wait for those alone. */
void tell_udev(dev_t number)
{
	const char * const argv[] = {
		"timeout", "30", "udevadm", "trigger", "--settle", "--action=change",
		sysfs_path(number, ""), NULL,
	};

	if (udev_runs())
		run_program(argv);
}

/*
 * @disk is in the drive's table. A device that hpactl has made gets no links at all.
 * @source, if a block device, keeps those that only it can have, such as by-id.
 */
void demote_in_udev(const struct drive *drive, dev_t source, const struct disk *disk)
{
	dev_t behind[] = { source, disk->number, server_of(disk->number).number };
	const char *path = udev_rule_file(drive);
	FILE *rules;

	if (!udev_runs())
		return;
	mkdir(RULES_DIRECTORY, 0755);
	rules = fopen(path, "we");
	for (size_t i = 0; rules && i < ARRAY_SIZE(behind); i++) {
		if (!behind[i] || (i && behind[i] == behind[i - 1]))
			continue;
		fprintf(rules, RULE "%s\n", kernel_name(behind[i]), kernel_name(drive->number),
			sequence_of(drive->number), i ? NO_LINKS : "");
	}
	if (rules)
		fprintf(rules, SATA_RULE, minor(drive->number));
	if (!rules || fclose(rules)) {
		warn("cannot write '%s', without which links in /dev/disk go round the cap", path);
		unlink(path);
		remove_mapping(drive->name);
		leave(EXIT_SYSTEM);
	}
	if (run_program((const char *[]) { "udevadm", "control", "--reload", NULL }))
		warnx("udev has not confirmed that it has read '%s'.\n"
		      "Until it has, links in /dev/disk may go round the cap", path);

	/* The others are still locked, and udev comes back to them by itself. */
	if (source)
		tell_udev(source);
}
