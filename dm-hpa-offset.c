// SPDX-License-Identifier: GPL-2.0-only
/*
 * A device-mapper target that makes a block device behave like an ATA drive
 * with a Host Protected Area and the Address Offset feature.
 */

#include <linux/module.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "ata/commands.h"
#include "dm-hpa-offset.h"
#include "drive/metadata.h"
#include "drive/part.h"
#include "target/compat.h"
#include "target/message.h"
#include "target/methods.h"
#include "target/table.h"

static void hpa_free_table(struct hpa_table *table)
{
	if (table->dev)
		dm_put_device(table->ti, table->dev);
	if (table->metadata.dev)
		dm_put_device(table->ti, table->metadata.dev);
	put_disk(table->ioctl_disk);
	hpa_tell_parts(free_table, table);
	kfree(table);
}

/* <dev> <start> [<#opt_args> <opt_arg>...] */
static int hpa_ctr(struct dm_target *ti, unsigned int argc, char **argv)
{
	struct dm_arg_set args = { argc, argv };
	struct hpa_table *table;
	int r;

	table = kzalloc(sizeof(*table), GFP_KERNEL);
	if (table)
		table->ioctl_disk = hpa_alloc_ioctl_disk(table);
	if (!table || !table->ioctl_disk) {
		kfree(table);
		ti->error = "Cannot allocate the table";
		return -ENOMEM;
	}
	table->ti = ti;

	r = hpa_parse_table(table, &args);
	if (!r)
		r = hpa_load_metadata(table, (const char **)&ti->error);
	if (!r)
		r = hpa_attach(table);
	if (r) {
		hpa_free_table(table);
		return r;
	}

	ti->num_flush_bios = 1;
	ti->num_discard_bios = 1;
	ti->num_secure_erase_bios = 1;
	ti->num_write_zeroes_bios = 1;
	ti->private = table;

	/* dm would flush every device of the table. */
	if (!table->metadata.dev || table->metadata.dev == table->dev)
		hpa_flush_may_bypass_map(ti);
	return 0;
}

static void hpa_dtr(struct dm_target *ti)
{
	hpa_detach(ti->private);
	hpa_free_table(ti->private);
}

static int hpa_reject(struct hpa_device *device, struct bio *bio, enum hpa_reason reason)
{
	hpa_put_map(bio->bi_private);
	atomic64_inc(&device->rejected_io);

	/* Read-ahead runs into the wrap point as a matter of course. */
	if (!(bio->bi_opf & REQ_RAHEAD))
		DMWARN_LIMIT("%s: refused %u sectors at %llu: %s: %s",
			     dm_device_name(device->md), bio_sectors(bio),
			     bio->bi_iter.bi_sector, hpa_reasons[reason].name,
			     hpa_reasons[reason].text);
	return DM_MAPIO_KILL;
}

/* All that a bio needs besides the map. A write may come back shorter. */
static enum hpa_reason hpa_watch_bio(const struct hpa_table *table, struct bio *bio,
				     struct hpa_extent *extent)
{
	struct hpa_device *device = table->device;
	const struct hpa_part *checker = READ_ONCE(device->checker);

	if (op_is_write(bio_op(bio))) {
		/* The block layer only warns of these, and 6.1 lets mmap make them. */
		if (table->drive.spec.read_only)
			return HPA_READ_ONLY;
		/* Without the write cache, every write has to be stable (rule 24). */
		if (READ_ONCE(device->drive.state.write_through) && bio_op(bio) == REQ_OP_WRITE)
			bio->bi_opf |= REQ_FUA;
		if (table->page_writes && bio_op(bio) == REQ_OP_WRITE) {
			extent->sectors = hpa_write_sectors(table, extent->sector, extent->sectors);
			bio->bi_opf |= REQ_NOMERGE;
		}
	}

	if (hpa_needs_waking(&device->drive.state)) {
		spin_lock(&device->lock);
		hpa_wake(&device->drive);
		hpa_update_watch(device);
		spin_unlock(&device->lock);
	}
	return checker ? checker->check_bio(device, bio, *extent) : HPA_OK;
}

static inline int hpa_remap(const struct hpa_table *table, struct bio *bio, sector_t sector)
{
	bio->bi_iter.bi_sector = table->start_sector + sector;
	bio_set_dev(bio, table->bdev);
	return DM_MAPIO_REMAPPED;
}

/* Any bio. The usual one does not come here, and so does not pay for all this. */
static noinline int hpa_map_unusual(struct dm_target *ti, struct bio *bio)
{
	struct hpa_extent extent = { bio->bi_iter.bi_sector, bio_sectors(bio) };
	const struct hpa_published_map *held = bio->bi_private;
	const struct hpa_table *table = ti->private;
	enum hpa_reason reason;

	/* Neither a probe nor a flush has an address. */
	if (!extent.sectors && bio_op(bio) == REQ_OP_READ) {
		hpa_answer_probe(table->device, bio);
		return DM_MAPIO_SUBMITTED;
	}
	if (!extent.sectors) {
		bio_set_dev(bio, table->bdev);
		return DM_MAPIO_REMAPPED;
	}

	reason = hpa_map_extent(&held->map, &extent) ?: hpa_watch_bio(table, bio, &extent);
	if (reason)
		return hpa_reject(table->device, bio, reason);
	if (extent.sectors != bio_sectors(bio))
		dm_accept_partial_bio(bio, extent.sectors);
	return hpa_remap(table, bio, extent.sector);
}

static int hpa_map(struct dm_target *ti, struct bio *bio)
{
	const struct hpa_table *table = ti->private;
	struct hpa_published_map *held = hpa_get_map(&table->device->maps);
	struct hpa_extent extent = { bio->bi_iter.bi_sector, bio_sectors(bio) };

	/* The clone's bi_private is the target's to use. */
	bio->bi_private = held;
	if (unlikely(!extent.sectors || hpa_map_extent(&held->usual, &extent) ||
		     extent.sectors != bio_sectors(bio)))
		return hpa_map_unusual(ti, bio);
	return hpa_remap(table, bio, extent.sector);
}

static int hpa_end_io(struct dm_target *ti, struct bio *bio, blk_status_t *error)
{
	hpa_put_map(bio->bi_private);
	return DM_ENDIO_DONE;
}

static void hpa_presuspend(struct dm_target *ti)
{
	struct hpa_table *table = ti->private;

	hpa_begin_suspend(table->device);
}

static void hpa_postsuspend(struct dm_target *ti)
{
	struct hpa_table *table = ti->private;

	hpa_end_suspend(table->device, false);
}

static int hpa_preresume(struct dm_target *ti)
{
	unsigned int noio = memalloc_noio_save();
	int r = hpa_take_over(ti->private);

	memalloc_noio_restore(noio);
	return r;
}

static void hpa_resume(struct dm_target *ti)
{
	struct hpa_table *table = ti->private;

	hpa_end_suspend(table->device, true);
	hpa_tell_parts(resume, table->device);
}

/* Never the backing device: that would go round the cap, and reach a real drive's HPA. */
static int hpa_prepare_ioctl(HPA_IOCTL_PARAMS(struct dm_target *ti, struct block_device **bdev))
{
	struct hpa_table *table = ti->private;

	*bdev = table->ioctl_disk->part0;
	return 0;
}

static int hpa_iterate_devices(struct dm_target *ti, iterate_devices_callout_fn fn, void *data)
{
	struct hpa_table *table = ti->private;

	return fn(ti, table->dev, table->start_sector, ti->len, data);
}

static void hpa_io_hints(struct dm_target *ti, struct queue_limits *limits)
{
	hpa_tell_parts(io_hints, ti->private, limits);
}

static struct target_type hpa_target = {
	.name		 = "hpa-offset",
	.version	 = { HPA_VERSION_NUMBERS },
	.features	 = DM_TARGET_SINGLETON | DM_TARGET_NOWAIT,
	.module		 = THIS_MODULE,
	.ctr		 = hpa_ctr,
	.dtr		 = hpa_dtr,
	.map		 = hpa_map,
	.end_io		 = hpa_end_io,
	.presuspend	 = hpa_presuspend,
	.presuspend_undo = hpa_resume,
	.postsuspend	 = hpa_postsuspend,
	.preresume	 = hpa_preresume,
	.resume		 = hpa_resume,
	.status		 = hpa_status,
	.message	 = hpa_message,
	.prepare_ioctl	 = hpa_prepare_ioctl,
	.iterate_devices = hpa_iterate_devices,
	.io_hints	 = hpa_io_hints,
};

static int __init hpa_init(void)
{
	int r;

	hpa_workqueue = alloc_workqueue(DM_MSG_PREFIX, HPA_WQ_PERCPU, 0);
	if (!hpa_workqueue)
		return -ENOMEM;
	r = hpa_ask_parts(init) ?: dm_register_target(&hpa_target);
	if (r) {
		hpa_tell_parts(exit);
		destroy_workqueue(hpa_workqueue);
	}
	return r;
}
module_init(hpa_init);

static void __exit hpa_exit(void)
{
	dm_unregister_target(&hpa_target);
	hpa_tell_parts(exit);
	destroy_workqueue(hpa_workqueue);
}
module_exit(hpa_exit);

MODULE_DESCRIPTION(DM_NAME " target with an ATA Host Protected Area and Address Offset");
MODULE_VERSION(HPA_VERSION);
MODULE_LICENSE("GPL");
