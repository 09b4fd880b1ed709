// SPDX-License-Identifier: GPL-2.0-only
/*
 * --self-contained: the metadata is in the last two whole 4 KiB of the disk, and the
 * drive ends before them. That place has to stay the same in every release.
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

#define STATE_SECTORS	(STATE_BYTES / SECTOR_BYTES)
#define SLOT_SECTORS	(STATE_SECTORS / 2)

/* What clear_end() has overwritten, to be put back at exit */
static struct {
	struct disk disk;
	off_t at, bytes;
	char *data;
} saved;

static uint64_t place_before(uint64_t sectors)
{
	return sectors > STATE_SECTORS ? sectors - sectors % SLOT_SECTORS - STATE_SECTORS : 0;
}

/* Where the metadata is or would be, which is the native size; 0 if there is no room */
uint64_t contained_sector(const struct disk *disk)
{
	return place_before(disk->sectors);
}

/* The size of the smallest disk whose drive has at least @sectors */
uint64_t with_room_for_state(uint64_t sectors)
{
	return roundup(sectors, SLOT_SECTORS) + STATE_SECTORS;
}

/* A record for another size is that of a disk within this one, such as its last partition. */
static struct stored read_before(const struct disk *disk, uint64_t sectors)
{
	uint64_t sector = place_before(sectors);
	struct stored stored = {}, none = {};

	if (sector)
		stored = read_stored(disk, sector);
	return stored.native_sectors && stored.native_sectors != sector ? none : stored;
}

struct stored read_contained(const struct disk *disk)
{
	return read_before(disk, disk->sectors);
}

/* A self-contained image that has been extended has its metadata before the last hole. */
void refuse_grown(const struct disk *disk)
{
	struct holes holes = open_holes(disk);
	struct extent data;
	struct stored stored;
	off_t end = 0;

	while ((data = next_data(&holes, end, disk->bytes)).start < disk->bytes)
		end = data.end;
	close_holes(&holes);

	stored = read_before(disk, end / SECTOR_BYTES);
	if (stored.native_sectors)
		refuse_resized(&stored, disk->path, contained_sector(disk), true);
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
 * Make the metadata's place blank, until exit if keep_end() is not called. All that may
 * go for that is, with @force, a backup GPT that can be made again within @user_sectors.
 */
void clear_end(const struct disk *disk, uint64_t user_sectors, bool force)
{
	uint64_t sector = contained_sector(disk), gpt = spare_gpt_start(disk);
	const char *cut = find_cut(disk, sector, false);
	char *data, *blank;

	if (gpt > sector || (gpt && !gpt_fits(disk, user_sectors)))
		gpt = 0;
	saved.disk = *disk;
	saved.at = (gpt ?: sector) * SECTOR_BYTES;
	saved.bytes = disk->sectors * SECTOR_BYTES - saved.at;
	data = malloc(saved.bytes);
	blank = calloc(saved.bytes, 1);
	if (!data || !blank)
		fail(EXIT_SYSTEM, "out of memory");
	read_at(disk->fd, data, saved.bytes, saved.at, disk->path);

	if (cut || (!gpt && !is_zero(data, saved.bytes)))
		fail(EXIT_UNSAFE, "--self-contained needs the end of '%s', which holds %s.\n"
		     "Free its last 8 KiB, or extend an image with 'truncate -s +1M'", disk->path,
		     cut ? text("data of %s", cut) : "data");
	if (gpt && !force)
		fail(EXIT_UNSAFE, "--self-contained needs the end of '%s', which holds data.\n"
		     "That is the backup GPT; add --force to move it", disk->path);

	saved.data = data;
	push_undo(restore_end);
	write_at(disk->fd, blank, saved.bytes, saved.at, disk->path);
	must_sync(disk->fd, disk->path);
}
