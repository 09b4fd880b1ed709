// SPDX-License-Identifier: GPL-2.0-only
/*
 * --self-contained: the metadata is near the end of the disk, and the drive ends before it.
 * Version 1 put it in the last two whole 4 KiB, and now it comes before the place of a backup
 * GPT. Every release has to look in both places.
 */

#include "base/file.h"
#include "base/text.h"
#include "base/undo.h"
#include "image/disk.h"
#include "image/gpt.h"
#include "image/holes.h"
#include "image/layout.h"
#include "state/contained.h"
#include "state/metadata.h"

/* What clear_end() has overwritten, to be put back at exit */
static struct {
	struct disk disk;
	off_t at, bytes;
	char *data;
} saved;

/* A record for another size is that of a disk within this one, such as its last partition. */
static struct stored read_at_sector(const struct disk *disk, uint64_t sector)
{
	struct stored stored = {}, none = {};

	if (sector)
		stored = read_stored(disk, sector);
	return stored.native_sectors && stored.native_sectors != sector ? none : stored;
}

/* The old place first: on a disk of version 1, a guest can write the new one. */
static struct contained read_before(const struct disk *disk, uint64_t sectors)
{
	struct contained found = { place_before(sectors, STATE_SECTORS) };

	found.stored = read_at_sector(disk, found.sector);
	if (found.stored.present)
		return found;
	found.sector = place_before(sectors, CONTAINED_SECTORS);
	found.stored = read_at_sector(disk, found.sector);
	return found;
}

struct contained read_contained(const struct disk *disk)
{
	return read_before(disk, disk->sectors);
}

/* A self-contained image that has been extended has its metadata before the last hole. */
struct stored read_left_behind(const struct disk *disk)
{
	struct holes holes = open_holes(disk);
	struct extent data;
	off_t end = 0;

	while ((data = next_data(&holes, end, disk->bytes)).start < disk->bytes)
		end = data.end;
	close_holes(&holes);
	return read_before(disk, end / SECTOR_BYTES).stored;
}

static void restore_end(void)
{
	int fd = saved.disk.fd;

	if (pwrite(fd, saved.data, saved.bytes, saved.at) != saved.bytes || fsync(fd))
		warn("cannot restore the last sectors of '%s'", saved.disk.path);
}

void keep_end(void)
{
	cancel_undo(restore_end);
}

/*
 * Make the disk's end blank, until exit if keep_end() is not called. All that may
 * go for that is, with @force, a backup GPT that can be made again within @user_sectors.
 */
void clear_end(const struct disk *disk, uint64_t user_sectors, bool force)
{
	uint64_t sector = place_before(disk->sectors, CONTAINED_SECTORS);
	uint64_t gpt = spare_gpt_start(disk);
	const char *cut = find_cut(disk, sector);
	char *data, *blank;

	if (gpt && !gpt_fits(disk, user_sectors))
		gpt = 0;
	saved.disk = *disk;
	saved.at = MIN(gpt ?: sector, sector) * SECTOR_BYTES;
	saved.bytes = disk->sectors * SECTOR_BYTES - saved.at;
	data = malloc(saved.bytes);
	blank = calloc(saved.bytes, 1);
	if (!data || !blank)
		fail(EXIT_SYSTEM, "out of memory");
	read_at(disk->fd, data, saved.bytes, saved.at, disk->path);

	if (cut || !is_zero(data, (gpt ?: disk->sectors) * SECTOR_BYTES - saved.at))
		fail(EXIT_UNSAFE, "--self-contained needs the end of '%s', which holds %s.\n"
		     "Free its last 32 KiB, or extend an image with 'truncate -s +1M'", disk->path,
		     cut ? text("data of %s", cut) : "data");
	if (gpt && !force)
		fail(EXIT_UNSAFE, "--self-contained needs the end of '%s', which holds data.\n"
		     "That is the backup GPT; add --force to move it", disk->path);

	saved.data = data;
	push_undo(restore_end);
	write_at(disk->fd, blank, saved.bytes, saved.at, disk->path);
	must_sync(disk->fd, disk->path);
}
