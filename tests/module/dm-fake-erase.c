// SPDX-License-Identifier: GPL-2.0-only
/*
 * A backing device that takes secure erase, which no emulated disk does.
 * "0 <length> fake-erase <dev>" passes I/O through, and erases by discarding.
 */

#include <linux/device-mapper.h>
#include <linux/module.h>

static int erase_ctr(struct dm_target *ti, unsigned int argc, char **argv)
{
	ti->num_flush_bios = 1;
	ti->num_discard_bios = 1;
	ti->num_secure_erase_bios = 1;
	ti->num_write_zeroes_bios = 1;
	if (argc != 1)
		return -EINVAL;
	return dm_get_device(ti, argv[0], dm_table_get_mode(ti->table),
			     (struct dm_dev **)&ti->private);
}

static void erase_dtr(struct dm_target *ti)
{
	dm_put_device(ti, ti->private);
}

static int erase_map(struct dm_target *ti, struct bio *bio)
{
	struct dm_dev *dev = ti->private;

	if (bio_op(bio) == REQ_OP_SECURE_ERASE)
		bio->bi_opf = (bio->bi_opf & ~REQ_OP_MASK) | REQ_OP_DISCARD;
	bio_set_dev(bio, dev->bdev);
	return DM_MAPIO_REMAPPED;
}

/* dm asks each device whether it can erase; with none to ask, the hints decide. */
static int erase_iterate_devices(struct dm_target *ti, iterate_devices_callout_fn fn, void *data)
{
	return 0;
}

static void erase_io_hints(struct dm_target *ti, struct queue_limits *limits)
{
	limits->max_secure_erase_sectors = SZ_1M;
	limits->max_hw_discard_sectors = SZ_1M;
	limits->max_discard_sectors = SZ_1M;
	limits->discard_granularity = SECTOR_SIZE;
}

static struct target_type erase_target = {
	.name		 = "fake-erase",
	.version	 = {1, 0, 0},
	.features	 = DM_TARGET_NOWAIT,
	.module		 = THIS_MODULE,
	.ctr		 = erase_ctr,
	.dtr		 = erase_dtr,
	.map		 = erase_map,
	.iterate_devices = erase_iterate_devices,
	.io_hints	 = erase_io_hints,
};
module_driver(erase_target, dm_register_target, dm_unregister_target);

MODULE_DESCRIPTION(DM_NAME " test target with secure erase");
MODULE_LICENSE("GPL");
