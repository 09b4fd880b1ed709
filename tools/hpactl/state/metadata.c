// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's metadata, read and resized with the kernel's own code. */

#include "ata/record.h"
#include "base/file.h"
#include "image/disk.h"
#include "state/metadata.h"

static_assert(STATE_BYTES == HPA_METADATA_BYTES, "the state is the metadata");

/* Once to learn the size that it is for, and then as a drive of that size */
static bool decode(const void *slots, struct hpa_stored *found)
{
	struct hpa_spec spec = { .features = UINT_MAX };

	hpa_decode_metadata(&spec, slots, found);
	spec.medium_blocks = found->medium_sectors;
	return !hpa_decode_metadata(&spec, slots, found);
}

struct stored read_stored(const struct disk *disk, uint64_t sector)
{
	struct hpa_stored found = {};
	struct stored stored = {};
	uint64_t slots[STATE_BYTES / sizeof(uint64_t)];

	/* The kernel's writes pass a block device's cache by. */
	posix_fadvise(disk->fd, 0, 0, disk->number ? POSIX_FADV_DONTNEED : POSIX_FADV_NORMAL);
	read_disk(disk, slots, STATE_BYTES, sector * SECTOR_BYTES);
	for (size_t at = 0; at < STATE_BYTES; at += HPA_SLOT_BYTES)
		stored.present |= !memcmp((char *)slots + at, HPA_MAGIC, strlen(HPA_MAGIC));

	if (!decode(slots, &found))
		return stored;
	stored.damaged = found.damaged;
	stored.native_sectors = found.medium_sectors;
	stored.max_sectors = found.nv.cap.blocks;
	stored.overlay_sectors = found.nv.overlay_blocks;
	stored.needed_features = hpa_needed_features(&found.nv);
	stored.has_password = found.nv.user.is_set;
	stored.sanitize_failed = found.nv.sanitize.stage == HPA_SANITIZE_FAILED;
	stored.sanitizing = found.nv.sanitize.stage == HPA_SANITIZE_RUNNING;
	stored.note = parse_note(found.nv.note);
	stored.identity = found.identity;
	return stored;
}

/* Make the metadata of a drive with no cap that of one of @sectors. A crash leaves one of them. */
void resize_stored(const struct disk *file, uint64_t sectors)
{
	struct hpa_spec spec = { .medium_blocks = sectors };
	uint64_t slots[STATE_BYTES / sizeof(uint64_t)];
	struct hpa_stored found = {};

	read_at(file->fd, slots, STATE_BYTES, 0, file->path);
	if (!decode(slots, &found))
		fail(EXIT_IN_USE, "another program has just changed '%s'", file->path);
	found.nv.cap = (struct hpa_cap) { sectors };
	for (unsigned int i = 0; i < 2; i++) {
		hpa_encode_record(&spec, &found.nv, &found.identity, ++found.sequence, slots);
		write_at(file->fd, slots, HPA_SLOT_BYTES, (found.next_slot ^ i) * HPA_SLOT_BYTES,
			 file->path);
		must_sync(file->fd, file->path);
	}
}
