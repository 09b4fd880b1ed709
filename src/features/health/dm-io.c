// SPDX-License-Identifier: GPL-2.0-only
/* The drive's bad sectors, as I/O meets them. */

#include <linux/seqlock.h>
#include <linux/slab.h>

#include "features/health/dm-io.h"
#include "features/health/medium.h"
#include "features/parts.h"

/* What a running drive points to. It is under the device's lock, but bios read the list. */
struct live_health {
	struct hpa_health health;
	seqcount_spinlock_t version;	/* of that list */
};

/**
 * struct hpa_healing - the per-bio data of a write to bad sectors
 * @work: heals them, and ends the bio
 * @device: the device
 * @extent: where the write lands
 * @end_io: dm's own end of the bio, which is put off as dm-verity puts it off
 */
struct hpa_healing {
	struct work_struct work;
	struct hpa_device *device;
	struct hpa_extent extent;
	bio_end_io_t *end_io;
};

/* For that work, which writeback waits for */
static struct workqueue_struct *healing_queue;

int hpa_init_healing(void)
{
	healing_queue = alloc_workqueue("hpa-healing", WQ_MEM_RECLAIM | HPA_WQ_PERCPU, 0);
	return healing_queue ? 0 : -ENOMEM;
}

void hpa_exit_healing(void)
{
	if (healing_queue)
		destroy_workqueue(healing_queue);
}

static struct live_health *health_of(struct hpa_device *device)
{
	return container_of(device->health, struct live_health, health);
}

/* dm loads one table at a time. */
int hpa_add_health(struct hpa_table *table)
{
	struct hpa_device *device = table->device;
	struct hpa_defect *ranges;

	if (!device->health) {
		struct live_health *live = kzalloc(sizeof(*live), GFP_KERNEL);

		if (!live)
			return -ENOMEM;
		seqcount_spinlock_init(&live->version, &device->lock);
		device->health = &live->health;
	}
	if (!hpa_may_have_defects(table))
		return 0;

	table->ti->per_io_data_size = sizeof(struct hpa_healing);
	if (device->health->defects.ranges)
		return 0;
	ranges = kvcalloc(HPA_MAX_DEFECTS, sizeof(*ranges), GFP_KERNEL);
	if (!ranges)
		return -ENOMEM;

	spin_lock(&device->lock);
	device->health->defects = (struct hpa_defects) { ranges, 0, HPA_MAX_DEFECTS };
	spin_unlock(&device->lock);
	return 0;
}

void hpa_free_health(struct hpa_device *device)
{
	if (!device->health)
		return;
	kvfree(device->health->defects.ranges);
	kfree(health_of(device));
}

static unsigned int listed_ranges(const struct hpa_table *table)
{
	return table->defects ? table->defects->count : 0;
}

bool hpa_lists_same_defects(const struct hpa_table *a, const struct hpa_table *b)
{
	size_t count = listed_ranges(a);

	return count == listed_ranges(b) &&
	       (!count || !memcmp(a->defects->ranges, b->defects->ranges,
				  count * sizeof(struct hpa_defect)));
}

static void follow_list(struct hpa_device *device)
{
	WRITE_ONCE(device->checker, device->health->defects.count ? &hpa_health_part : NULL);
	hpa_update_watch(device);
}

/* The device is suspended, so no bio is reading the list. */
void hpa_load_defects(struct hpa_table *table, const struct hpa_table *before)
{
	struct hpa_health *health = table->device->health;
	struct hpa_defects defects = health->defects;

	if (before && hpa_lists_same_defects(table, before))
		return;
	if (!before) {
		memset(health, 0, sizeof(*health));
		health->born = ktime_get_seconds();
		table->device->drive.health = health;
	}

	defects.count = listed_ranges(table);
	if (defects.count)
		memcpy(defects.ranges, table->defects->ranges,
		       defects.count * sizeof(*defects.ranges));
	health->defects = defects;
	follow_list(table->device);
}

enum hpa_reason hpa_meet_medium(struct hpa_device *device, struct hpa_command *cmd, bool in_part)
{
	enum hpa_reason reason;

	write_seqcount_begin(&health_of(device)->version);
	reason = hpa_use_medium(&device->drive, cmd, in_part);
	write_seqcount_end(&health_of(device)->version);
	follow_list(device);
	return reason;
}

enum hpa_reason hpa_check_io(struct hpa_device *device, struct hpa_command *cmd)
{
	return hpa_meet_medium(device, cmd, true);
}

void hpa_heal_medium(struct hpa_device *device, u64 start, u64 end)
{
	write_seqcount_begin(&health_of(device)->version);
	hpa_heal(device->health, start, end);
	write_seqcount_end(&health_of(device)->version);
	follow_list(device);
}

void hpa_heal_written(struct hpa_device *device, const struct hpa_io *io)
{
	const struct hpa_extent *extent;

	spin_lock(&device->lock);
	for (extent = io->extents; extent < io->extents + 2 && extent->sectors; extent++)
		hpa_heal_medium(device, extent->sector, extent->sector + extent->sectors);
	spin_unlock(&device->lock);
}

/* Without the lock. If the list changes meanwhile, the answer is yes. */
static bool may_meet_defect(struct hpa_device *device, struct hpa_extent extent)
{
	unsigned int version = raw_seqcount_begin(&health_of(device)->version);
	size_t count = READ_ONCE(device->health->defects.count), i;
	const struct hpa_defect *ranges = device->health->defects.ranges;
	bool meets;

	i = hpa_defect_from(ranges, count, extent.sector);
	meets = i < count && ranges[i].start < extent.sector + extent.sectors;
	return meets || read_seqcount_retry(&health_of(device)->version, version);
}

static void heal_and_end(struct work_struct *work)
{
	struct hpa_healing *healing = container_of(work, struct hpa_healing, work);
	struct hpa_io io = { .extents = { healing->extent } };

	hpa_heal_written(healing->device, &io);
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
		queue_work(healing_queue, &healing->work);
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
	reason = hpa_meet_medium(device, &cmd, false);
	if (cmd.io.heals && can_heal(&device->drive, bio))
		heal_at_end(device, bio, extent);
	spin_unlock(&device->lock);
	return reason;
}

enum hpa_reason hpa_check_bio(struct hpa_device *device, struct bio *bio, struct hpa_extent extent)
{
	return may_meet_defect(device, extent) ? meet_by_bio(device, bio, extent) : HPA_OK;
}
