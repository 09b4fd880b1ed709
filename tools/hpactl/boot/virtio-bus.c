// SPDX-License-Identifier: GPL-2.0-only
/*
 * The drive as a virtio-blk disk, which carries no ATA commands. The guest's device stays.
 * What changes is the file below it: the drive, or nothing.
 */

#include "base/text.h"
#include "boot/bus.h"

static const char *read_only(const struct drive *drive)
{
	return drive->read_only ? "true" : "false";
}

static const char *block_sizes(const struct drive *drive)
{
	unsigned int bytes = drive->block_sectors * SECTOR_BYTES;

	return text("logical_block_size=%u,physical_block_size=%u", bytes, bytes);
}

static void add(struct arguments *arguments, struct drive *drive)
{
	const char *mode = drive->read_only ? "on" : "off";

	add_option(arguments, "-blockdev",
		   text("null-co,node-name=hpactl-none,size=0,read-zeroes=on,read-only=%s", mode));
	add_option(arguments, "-blockdev",
		   text("raw,node-name=hpactl-disk,file=hpactl-none,read-only=%s", mode));
	add_option(arguments, "-device",
		   text("virtio-blk-pci,drive=hpactl-disk,bootindex=1,%s", block_sizes(drive)));
}

static void use_file(const struct drive *drive, const char *node)
{
	qmp("blockdev-reopen",
	    "'options': [{ 'driver': 'raw', 'node-name': 'hpactl-disk', 'file': '%s', 'read-only': %s }]",
	    node, read_only(drive));
}

static void plug(struct drive *drive)
{
	qmp("blockdev-add",
	    "'driver': 'host_device', 'node-name': 'hpactl-drive', 'filename': %s, 'read-only': %s, %s",
	    json_object_to_json_string(json_object_new_string(drive->path)), read_only(drive),
	    "'cache': { 'direct': true }");
	use_file(drive, "hpactl-drive");
}

static void unplug(struct drive *drive)
{
	use_file(drive, "hpactl-none");
	qmp("blockdev-del", "'node-name': 'hpactl-drive'");
}

const struct disk_bus virtio_bus = { add, plug, unplug };
