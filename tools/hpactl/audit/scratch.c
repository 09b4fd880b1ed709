// SPDX-License-Identifier: GPL-2.0-only
/* The audit's directory, and the drive and files of the case that is running. */

#include <ftw.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/statvfs.h>

#include "audit/cases.h"
#include "audit/scratch.h"
#include "audit/stamps.h"
#include "base/retry.h"
#include "base/signals.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "base/undo.h"
#include "drive/command.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/sata-disk.h"
#include "drive/sata.h"
#include "drive/udev.h"
#include "image/disk.h"
#include "image/loop.h"
#include "state/metadata.h"

#define SPARE_BYTES	(4 << 20)
#define FULL_BYTES	(1 << 20)

static const char *directory;
static bool keeps;
static const struct audit_case *current;
static struct scratch scratch;
static const char *rule_file;
static uint64_t written_before;
static struct disk loop = { -1 }, state_loop = { -1 };

static int remove_entry(const char *path, const struct stat *st, int type, struct FTW *where)
{
	if (where->level && remove(path))
		warn("cannot remove '%s'", path);
	return 0;
}

/* The tool may have made others beside its {out}. */
static void empty_directory(void)
{
	if (!keeps)
		nftw(directory, remove_entry, 16, FTW_DEPTH | FTW_MOUNT | FTW_PHYS);
}

static void clear_up(void)
{
	remove_scratch_drive();
	empty_directory();
	if (keeps)
		warnx("the images and the tool's output are kept in %s", directory);
	else
		rmdir(directory);
}

const char *make_scratch_directory(bool keep)
{
	const char *parent = getenv("TMPDIR");

	if (!parent || !*parent)
		parent = "/tmp";
	hold_signals();
	directory = mkdtemp(text("%s/hpactl-audit.XXXXXX", realpath(parent, NULL) ?: parent));
	if (!directory)
		fail_errno("cannot make a directory in '%s'; TMPDIR chooses another", parent);
	keeps = keep;
	push_undo(clear_up);
	return directory;
}

static uint64_t free_bytes(void)
{
	struct statvfs fs;

	/* Some file systems have no size to tell. */
	return statvfs(directory, &fs) || !fs.f_blocks ? UINT64_MAX : fs.f_bfree * fs.f_frsize;
}

/* In memory and apart from the image, so that every write to the image is the tool's */
static struct disk make_state(void)
{
	int fd = memfd_create("hpactl-audit-state", MFD_CLOEXEC);

	if (fd < 0 || ftruncate(fd, STATE_BYTES))
		fail_errno("cannot make the scratch drive's state");
	return describe(fd, "the scratch drive's state");
}

static struct disk make_image(const char *path)
{
	int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);

	if (fd < 0)
		fail_errno("cannot make '%s'", path);
	if (fallocate(fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, 1) ||
	    ftruncate(fd, medium_sectors(current) * SECTOR_BYTES))
		fail_errno("cannot make the sparse file '%s'; TMPDIR chooses another place", path);
	return describe(fd, path);
}

/* Or discarded, since the device was made. A loop device keeps the counts of its last user. */
static uint64_t sectors_written(dev_t number)
{
	uint64_t written, discarded;

	if (sscanf(sysfs(number, "stat") ?: "",
		   "%*s %*s %*s %*s %*s %*s %" SCNu64 " %*s %*s %*s %*s %*s %*s %" SCNu64,
		   &written, &discarded) != 2)
		fail(EXIT_SYSTEM, "cannot read the statistics of %s", node_of(number));
	return written + discarded;
}

static void make_drive(void)
{
	const struct audit_case *c = current;
	const char *name = text("hpactl-audit-%s", strrchr(directory, '.') + 1), *options;

	loop = make_loop(&scratch.image, c->block_sectors ?: 1, false);
	state_loop = make_loop(&scratch.state, 1, false);
	options = text(" metadata %s 0 max_sectors %" PRIu64 "%s", device_word(state_loop.number),
		       c->sectors[USER_AREA], c->options);
	if (c->sectors[DCO_AREA])
		options = text("%s dco_sectors %" PRIu64, options, area_end(c, HPA_AREA));

	create_mapping(name, medium_sectors(c), table_for(loop.number, options), false,
		       scratch.image.path);
	scratch.drive = find_drive(name);
	/* udev waits for as long as a device is locked, and so would a tool that waits for udev. */
	demote_in_udev(&scratch.drive, 0, &loop);
	rule_file = udev_rule_file(&scratch.drive);
	flock(loop.fd, LOCK_UN);
	flock(state_loop.fd, LOCK_UN);
	written_before = sectors_written(loop.number);
	if (c->message)
		command(&scratch.drive, c->message);
}

static void plug_drive(void)
{
	attach_sata(&scratch.drive);
	if (scratch.drive.max_sectors != current->sectors[USER_AREA])
		fail(EXIT_REFUSED, "this kernel opens protected areas by itself, for any tool.\n"
		     "Write 0 to /sys/module/libata/parameters/ignore_hpa, or use 'make audit'");

	/* In a container, /dev may have an old node of that name for some other disk. */
	scratch.disk = sata_path(&scratch.drive);
	if (!scratch.disk || !is_node_of(scratch.disk, sata_disk(&scratch.drive)))
		fail(EXIT_SYSTEM, "%s is not the scratch disk; /dev has to be a devtmpfs",
		     scratch.disk ?: "/dev/sdX");
}

struct scratch *make_scratch(const struct audit_case *c, bool for_imager)
{
	uint64_t needed_bytes = stamped_sectors(c) * SECTOR_BYTES * (for_imager ? 2 : 1);

	if (free_bytes() < needed_bytes + SPARE_BYTES)
		fail(EXIT_SYSTEM, "the case %s needs %s free in '%s'; TMPDIR chooses another place",
		     c->name, human((needed_bytes + SPARE_BYTES) / SECTOR_BYTES), directory);
	current = c;
	scratch.ran_full = false;
	scratch.state = make_state();
	scratch.out = text("%s/%s.out", directory, c->name);
	scratch.log = text("%s/%s.log", directory, c->name);
	scratch.image = make_image(text("%s/%s.img", directory, c->name));
	stamp(c, &scratch.image);
	make_drive();
	plug_drive();
	return &scratch;
}

/* Call it often for as long as anything may be writing. */
void tend_scratch(void)
{
	scratch.ran_full |= free_bytes() < FULL_BYTES;
	drop_unstamped(current, scratch.image.path);
	drop_unstamped(current, scratch.out);
}

bool scratch_is_erasing(void)
{
	struct drive drive;

	return look_up(&drive, scratch.drive.name) && !strcmp(drive.closed ?: "", "erasing");
}

/* A detach writes the disk's cache out. udev may hold the disk for a moment. */
static bool detach(const struct drive *drive)
{
	for (int tries = 0; !send_message(drive, "detach_sata");)
		if (errno != EBUSY || !keep_waiting(&tries))
			return false;
	return true;
}

/* Afterwards nothing reaches the image, whatever the tool has left mounted or open. */
void remove_scratch_drive(void)
{
	struct drive drive = scratch.drive;

	scratch.drive.name = NULL;
	if (drive.name && name_is_taken(drive.name)) {
		if (!detach(&drive)) {
			warnx("the tool has left %s in use, so it is pulled out",
			      scratch.disk ?: "its disk");
			fail_mapping(&drive);
		}
		if (!remove_mapping(drive.name)) {
			warn("cannot remove '%s'; run 'dmsetup remove' later", drive.name);
			fail_mapping(&drive);
		}
	}
	if (drive.name) {
		scratch.written_sectors = sectors_written(loop.number) - written_before;
		unlink(rule_file ?: "");
	}
	close(loop.fd);
	close(state_loop.fd);
	loop.fd = -1;
	state_loop.fd = -1;
}

void remove_scratch_files(void)
{
	close(scratch.image.fd);
	close(scratch.state.fd);
	empty_directory();
}
