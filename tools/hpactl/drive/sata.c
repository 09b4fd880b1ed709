// SPDX-License-Identifier: GPL-2.0-only
/* attach and detach, and keeping the SATA disk in step with its drive. */

#include <linux/fs.h>
#include <sys/ioctl.h>

#include "hpactl.h"

/* 0 if there is none */
dev_t sata_disk(const struct drive *drive)
{
	if (drive->sata_host < 0)
		return 0;
	return *find_devices(text("/sys/class/scsi_disk/%d:*/device/block/*", drive->sata_host));
}

/* NULL if there is none */
char *sata_path(const struct drive *drive)
{
	dev_t disk = sata_disk(drive);

	return disk ? text("/dev/%s", kernel_name(disk)) : NULL;
}

/* The holder of a partition keeps the whole disk from being claimed, too. */
static bool is_held(const char *path)
{
	int fd = open(path, O_RDONLY | O_EXCL | O_CLOEXEC);

	if (fd < 0)
		return errno == EBUSY;
	close(fd);
	return false;
}

static const char *user_of(dev_t disk, const char *path)
{
	const char *user = find_user(disk);

	for (dev_t *part = partitions_of(disk); *part && !user; part++)
		user = find_user(*part);
	return user ?: is_held(path) ? "a mount, a stacked device or a virtual machine" : NULL;
}

void require_sata_unused(const struct drive *drive, const char *otherwise)
{
	const char *path = sata_path(drive), *user;
	dev_t disk = sata_disk(drive);

	if (!disk || drive->suspended)
		return;
	end_idle_export(drive);
	for (int tries = 0; (user = user_of(disk, path));)
		if (!keep_waiting(&tries))
			fail(EXIT_IN_USE, "%s, the disk of %s, is in use by %s; %s", path,
			     drive->name, user, otherwise);
}

/* libata cannot tell that a drive is read-only, and writes would fail only later. */
void set_read_only(const char *path, bool read_only)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC), flag = read_only;

	if (fd < 0 || ioctl(fd, BLKROSET, &flag))
		warn("cannot set the read-only flag of %s", path);
	close(fd);
}

/* For a disk that is new; @sectors is what the drive showed before libata saw it. */
static void welcome(const struct drive *drive, uint64_t sectors)
{
	if (drive->max_sectors > sectors) {
		warnx("the kernel has lifted the cap of %s until a hard reset. It does so for a\n"
		      "partition that passes the cap, and with libata.ignore_hpa=1", drive->name);
		/* It has read the partitions with the old size. */
		send_message(drive, "replug_sata");
	}
	if (!sata_disk(drive))
		fail(EXIT_SYSTEM, "%s has a SATA port, but the kernel made no disk; see dmesg",
		     drive->name);
	if (drive->read_only)
		set_read_only(sata_path(drive), true);
	tell_udev(sata_disk(drive));
}

/* Newer kernels give a locked drive's disk no size, and another disk would get none either. */
static bool has_right_size(const struct drive *drive)
{
	uint64_t sectors = sysfs_number(sata_disk(drive), "size");

	return sectors == drive->max_sectors ||
	       (!sectors && sata_disk(drive) && password_is(drive, "locked"));
}

/* A rescan would not do: libata takes a lower cap for a mistake, and lifts it. */
void follow_sata(struct drive *drive, bool has_other_data)
{
	uint64_t sectors = drive->max_sectors;

	if (drive->sata_host < 0 || drive->suspended)
		return;
	if (has_other_data || !has_right_size(drive)) {
		if (!send_message(drive, "replug_sata")) {
			warnx("the SATA disk is in use, so what the kernel knows of it is stale.\n"
			      "Run 'hpactl attach %s' once it is free", drive->name);
			return;
		}
		look_up(drive, drive->name);
	}
	welcome(drive, sectors);
}

void attach_sata(struct drive *drive)
{
	uint64_t sectors = drive->max_sectors;

	if (!strstr(drive->status, " sata="))
		fail(EXIT_SYSTEM, "the dm-hpa-offset module that is loaded is too old for SATA");
	if (drive->sata_host >= 0 && !drive->suspended) {
		if (!has_right_size(drive))
			require_sata_unused(drive, "its size cannot be renewed until that stops");
		follow_sata(drive, false);
		return;
	}
	command_without_partitions(drive, "attach_sata");
	welcome(drive, sectors);
}

void detach_sata(struct drive *drive)
{
	if (drive->sata_host < 0)
		return;
	end_idle_export(drive);
	command(drive, "detach_sata");
}

void run_attach(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);

	attach_sata(&drive);
	puts(sata_path(&drive));
}

void run_detach(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);

	if (!request->force)
		require_sata_unused(&drive, "stop that first");
	detach_sata(&drive);
	follow_view(&drive);
}
