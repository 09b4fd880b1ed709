// SPDX-License-Identifier: GPL-2.0-only
/* The drive's power mode and bad sectors, as I/O meets them. */

#include "ata/power.h"
#include "features/health/dm-io.h"
#include "features/health/medium.h"

struct workqueue_struct *hpa_healing_queue;

void hpa_update_watch(struct hpa_device *device)
{
	const struct hpa_drive *drive = &device->drive;
	bool watches = drive->spec.read_only || drive->state.write_through ||
		       hpa_needs_waking(&drive->state) || device->health.defects.count ||
		       (device->live && device->live->page_writes);

	lockdep_assert_held(&device->lock);
	if (watches != device->watches_bios)
		WRITE_ONCE(device->watches_bios, watches);
}

enum hpa_reason hpa_meet_medium(struct hpa_device *device, struct hpa_command *cmd, bool in_part)
{
	enum hpa_reason reason;

	write_seqcount_begin(&device->defects_version);
	reason = hpa_use_medium(&device->drive, cmd, in_part);
	write_seqcount_end(&device->defects_version);
	hpa_update_watch(device);
	return reason;
}

void hpa_heal_medium(struct hpa_device *device, u64 start, u64 end)
{
	write_seqcount_begin(&device->defects_version);
	hpa_heal(&device->health, start, end);
	write_seqcount_end(&device->defects_version);
}

void hpa_heal_written(struct hpa_device *device, const struct hpa_extent *extents,
		      unsigned int count)
{
	spin_lock(&device->lock);
	for (; count-- && extents->sectors; extents++)
		hpa_heal_medium(device, extents->sector, extents->sector + extents->sectors);
	hpa_update_watch(device);
	spin_unlock(&device->lock);
}

/* The device is suspended, so no bio is reading the list. */
void hpa_load_defects(struct hpa_device *device)
{
	const struct hpa_defects *listed = &device->live->defects;
	struct hpa_defects *defects = &device->health.defects;

	defects->count = listed->count;
	if (listed->count)
		memcpy(defects->ranges, listed->ranges, listed->count * sizeof(*listed->ranges));
}

/* Without the lock. If the list changes meanwhile, the answer is yes. */
static bool may_meet_defect(struct hpa_device *device, struct hpa_extent extent)
{
	unsigned int version = raw_seqcount_begin(&device->defects_version);
	size_t count = READ_ONCE(device->health.defects.count), i;
	const struct hpa_defect *ranges = device->health.defects.ranges;
	bool meets;

	i = hpa_defect_from(ranges, count, extent.sector);
	meets = i < count && ranges[i].start < extent.sector + extent.sectors;
	return meets || read_seqcount_retry(&device->defects_version, version);
}

static void heal_and_end(struct work_struct *work)
{
	struct hpa_healing *healing = container_of(work, struct hpa_healing, work);

	hpa_heal_written(healing->device, &healing->extent, 1);
	bio_endio(dm_bio_from_per_bio_data(healing, sizeof(*healing)));
}

/* The list's lock cannot be taken in an interrupt, so a worker ends a write that has landed. */
static void end_healing_write(struct bio *bio)
{
	struct hpa_healing *healing = dm_per_bio_data(bio, sizeof(*healing));

	bio->bi_end_io = healing->end_io;
	if (bio->bi_status)
		bio_endio(bio);
	else
		queue_work(hpa_healing_queue, &healing->work);
}

static void heal_at_end(struct hpa_device *device, struct bio *bio, struct hpa_extent extent)
{
	struct hpa_healing *healing = dm_per_bio_data(bio, sizeof(*healing));

	INIT_WORK(&healing->work, heal_and_end);
	healing->device = device;
	healing->extent = extent;
	healing->end_io = bio->bi_end_io;
	bio->bi_end_io = end_healing_write;
}

/* A discard writes nothing, unless the drive has TRIM (rule 55). */
static bool can_heal(const struct hpa_drive *drive, struct bio *bio)
{
	return bio_op(bio) == REQ_OP_WRITE || bio_op(bio) == REQ_OP_WRITE_ZEROES ||
	       hpa_has(drive, HPA_HAS_TRIM);
}

/* As the command that a host would send for it, which is what the error log shows */
static noinline enum hpa_reason meet_by_bio(struct hpa_device *device, struct bio *bio,
					    struct hpa_extent extent)
{
	bool writes = op_is_write(bio_op(bio));
	struct hpa_command cmd = {
		.io = { writes ? HPA_IO_WRITE : HPA_IO_READ, bio->bi_iter.bi_sector, { extent } },
	};
	enum hpa_reason reason;

	spin_lock(&device->lock);
	cmd.tf = hpa_registers_for(&device->drive, &cmd.io);
	reason = hpa_meet_medium(device, &cmd, false);
	if (cmd.io.heals && can_heal(&device->drive, bio))
		heal_at_end(device, bio, extent);
	spin_unlock(&device->lock);
	return reason;
}

enum hpa_reason hpa_watch_bio(const struct hpa_table *table, struct bio *bio,
			      struct hpa_extent *extent)
{
	struct hpa_device *device = table->device;

	if (op_is_write(bio_op(bio))) {
		/* The block layer only warns of these, and 6.1 lets mmap make them. */
		if (table->drive.spec.read_only)
			return HPA_READ_ONLY;
		/* Rule 24 */
		if (READ_ONCE(device->drive.state.write_through) && bio_op(bio) == REQ_OP_WRITE)
			bio->bi_opf |= REQ_FUA;
		if (table->page_writes && bio_op(bio) == REQ_OP_WRITE) {
			extent->sectors = hpa_write_sectors(table, extent->sector, extent->sectors);
			bio->bi_opf |= REQ_NOMERGE;
		}
	}

	if (hpa_needs_waking(&device->drive.state) || may_meet_defect(device, *extent))
		return meet_by_bio(device, bio, *extent);
	return HPA_OK;
}
