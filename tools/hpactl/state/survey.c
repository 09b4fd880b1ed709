// SPDX-License-Identifier: GPL-2.0-only
/* Signs that a disk has another format or sector size than the command line says. */

#include "base/text.h"
#include "image/disk.h"
#include "image/format.h"
#include "image/layout.h"
#include "state/contained.h"
#include "state/metadata.h"
#include "state/state-file.h"
#include "state/survey.h"

/* Has the disk been given to a guest as raw, so that the guest may have written anything? */
static bool was_raw(const struct disk *source, const struct state_file *file)
{
	if (!file->exists)
		return read_contained(source).stored.present;
	return (file->options && !strstr(file->options, "--format")) ||
	       file->stored.native_sectors == source->sectors;
}

/* For a command line without --format */
void check_format(const struct disk *source, const struct state_file *file)
{
	const struct format *format = format_of(source);
	const char *way_out;

	if (!format)
		return;
	if (was_raw(source, file)) {
		warnx("'%s' looks as if it were %s.\n"
		      "Its state is that of a raw disk, so it stays raw",
		      source->path, format->what);
		return;
	}

	/* The last options first: in a fixed VHD, the first bytes are the guest's. */
	if (file->options)
		way_out = text("Add%s, as last time", file->options);
	else if (format->name)
		way_out = text("Add --format %s", format->name);
	else
		way_out = text("Unpack it first, with '%s'", format->unpack);
	fail(EXIT_UNSAFE, "'%s' is %s, not a raw disk.\n"
	     "%s; --format raw takes its bytes as they are", source->path, format->what, way_out);
}

/* For a command line without --sector-size. @disk is @source as a block device. */
void check_sector_size(const struct disk *disk, const struct disk *source,
		       const struct state_file *file)
{
	const char *noted = strstr(file->options ?: "", "--sector-size");
	unsigned int own = disk->block_sectors * SECTOR_BYTES, other;

	if (noted)
		fail(EXIT_UNSAFE, "'%s' was last used with %s.\nAdd that, or else --sector-size %u",
		     disk->path, noted, own);
	other = other_sector_size(disk);
	if (!other)
		return;

	/* A block device has a size of its own, and a guest may have written the table. */
	if (source->number || file->options)
		warnx("the partition table of '%s' is for %u-byte sectors; see --sector-size",
		      disk->path, other);
	else
		fail(EXIT_UNSAFE, "'%s' is a dump of a disk with %u-byte sectors.\n"
		     "Add --sector-size %u, or to ignore its partition table --sector-size %u",
		     disk->path, other, other, own);
}
