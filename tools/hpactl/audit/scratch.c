// SPDX-License-Identifier: GPL-2.0-only
/* The audit's directory, and the drive and files of the case that is running. */

#include <ftw.h>

#include "audit.h"

static const char *directory;
static bool keeps;
static const struct audit_case *current;
static struct scratch scratch;
static struct disk loop = { -1 };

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
	directory = mkdtemp(text("%s/hpactl-audit.XXXXXX", realpath(parent, NULL) ?: parent));
	if (!directory)
		fail_errno("cannot make a directory in '%s'; TMPDIR chooses another", parent);
	keeps = keep;
	atexit(clear_up);
	return directory;
}

/* The metadata follows the medium. */
static struct disk make_image(const char *path)
{
	int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);

	if (fd < 0)
		fail_errno("cannot make '%s'", path);
	if (fallocate(fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, 1) ||
	    ftruncate(fd, medium_sectors(current) * SECTOR_BYTES + STATE_BYTES))
		fail_errno("cannot make the sparse file '%s'; TMPDIR chooses another place", path);
	return describe(fd, path);
}

static void make_drive(void)
{
	const struct audit_case *c = current;
	const char *name = text("hpactl-audit-%s", strrchr(directory, '.') + 1), *options;

	loop = make_loop(&scratch.image, c->block_sectors ?: 1, false);
	options = text(" metadata %s %" PRIu64 " max_sectors %" PRIu64 "%s",
		       device_word(loop.number), medium_sectors(c), c->sectors[USER_AREA],
		       c->options);
	if (c->sectors[DCO_AREA])
		options = text("%s dco_sectors %" PRIu64, options, area_end(c, HPA_AREA));

	create_mapping(name, medium_sectors(c), table_for(loop.number, options), false,
		       scratch.image.path);
	scratch.drive = find_drive(name);
	if (c->message)
		command(&scratch.drive, c->message);
}

static void plug_drive(void)
{
	struct stat st;

	attach_sata(&scratch.drive);
	if (scratch.drive.max_sectors != current->sectors[USER_AREA])
		fail(EXIT_REFUSED, "this kernel opens protected areas by itself, for any tool.\n"
		     "Write 0 to /sys/module/libata/parameters/ignore_hpa, or use 'make audit'");

	/* In a container, /dev may have an old node of that name for some other disk. */
	scratch.disk = sata_path(&scratch.drive);
	if (!scratch.disk || stat(scratch.disk, &st) || !S_ISBLK(st.st_mode) ||
	    st.st_rdev != sata_disk(&scratch.drive))
		fail(EXIT_SYSTEM, "%s is not the scratch disk; /dev has to be a devtmpfs",
		     scratch.disk ?: "/dev/sdX");
}

struct scratch *make_scratch(const struct audit_case *c)
{
	current = c;
	scratch.out = text("%s/%s.out", directory, c->name);
	scratch.log = text("%s/%s.log", directory, c->name);
	scratch.image = make_image(text("%s/%s.img", directory, c->name));
	stamp(c, &scratch.image);
	make_drive();
	plug_drive();
	return &scratch;
}

/* Call it often for as long as anything may be writing. */
void trim_scratch(void)
{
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
	if (loop.fd >= 0)
		close(loop.fd);
	loop.fd = -1;
}

void remove_scratch_files(void)
{
	close(scratch.image.fd);
	empty_directory();
}
