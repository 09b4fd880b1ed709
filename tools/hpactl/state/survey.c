// SPDX-License-Identifier: GPL-2.0-only
/* Signs that a disk is not what the command line or its state says. */

#include "base/file.h"
#include "base/text.h"
#include "image/disk.h"
#include "image/format.h"
#include "image/gpt.h"
#include "image/layout.h"
#include "image/search.h"
#include "state/contained.h"
#include "state/metadata.h"
#include "state/state-file.h"
#include "state/survey.h"

#define ERASED_BYTES	(1 << 20)

/* Has the disk been given to a guest as raw, so that the guest may have written anything? */
static bool was_raw(const struct disk *source, const struct state_file *file)
{
	if (!file->exists)
		return read_contained(source).present;
	return (file->note && !strstr(file->note, "--format")) ||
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

	/* The note first: in a fixed VHD, the first bytes are the guest's. */
	if (file->note)
		way_out = text("Add%s, as last time", file->note);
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
	const char *noted = strstr(file->note ?: "", "--sector-size");
	unsigned int own = disk->block_sectors * SECTOR_BYTES, other;

	if (noted)
		fail(EXIT_UNSAFE, "'%s' was last used with %s.\nAdd that, or else --sector-size %u",
		     disk->path, noted, own);
	other = other_sector_size(disk);
	if (!other)
		return;

	/* A block device has a size of its own, and a guest may have written the table. */
	if (source->number || file->note)
		warnx("the partition table of '%s' is for %u-byte sectors; see --sector-size",
		      disk->path, other);
	else
		fail(EXIT_UNSAFE, "'%s' is a dump of a disk with %u-byte sectors.\n"
		     "Add --sector-size %u, or to ignore its partition table --sector-size %u",
		     disk->path, other, other, own);
}

/* The state at @state_path caps the disk at @sectors. */
void check_cap(const struct disk *disk, const char *state_path, uint64_t sectors)
{
	const char *cut = find_cut(disk, sectors, true);

	if (!cut && gpt_end(disk) > sectors)
		cut = "off the backup GPT, without which no partition is found";
	if (cut)
		warnx("the cap in '%s', at sector %" PRIu64 ", cuts %s.\n"
		      "If another image has been copied over the disk, run 'hpactl unhide'.\n"
		      "If a hide was cut short, run it again", state_path, sectors, cut);
}

/* The disk has no state, and is about to be capped at @boundary. */
void check_for_lost_state(const struct disk *disk, uint64_t native_sectors, uint64_t boundary)
{
	uint64_t gpt = gpt_end(disk), end = gpt ?: layout_end(disk), data;

	if (!end || end >= boundary)
		return;
	data = first_data(disk, end, native_sectors, false);
	if (data == native_sectors || (!gpt && data >= boundary))
		return;

	/* A GPT shows where the cap was. Otherwise, one is usually on a whole MiB. */
	warnx("'%s' looks as if it had a hidden area, but it has no state:\n"
	      "its %s at sector %" PRIu64 ", and there is data after that.\n"
	      "Bring its .hpa file, or hide the area again with --visible %" PRIu64 "s", disk->path,
	      gpt ? "GPT ends" : "contents end", end, gpt ?: MAX(end, data - data % MIB_SECTORS));
}

/* Another image may have been copied over one whose sanitize was stopped. */
void refuse_stale_sanitize(const struct disk *disk, const struct stored *stored, const char *path)
{
	off_t bytes = MIN(disk->bytes, ERASED_BYTES);
	uint32_t pattern = htole32(stored->pattern);

	read_disk(disk, chunk, bytes, 0);
	if (!memcmp(chunk, &pattern, sizeof(pattern)) &&
	    !memcmp(chunk, chunk + sizeof(pattern), bytes - sizeof(pattern)))
		return;
	fail(EXIT_UNSAFE, "'%s' holds an unfinished sanitize, and the disk shows no sign of it.\n"
	     "To have the whole disk erased, give create both --features sanitize and --force;\n"
	     "--read-only erases nothing", path);
}
