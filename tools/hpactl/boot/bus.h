/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BOOT_BUS_H
#define HPACTL_BOOT_BUS_H

#include "boot/qemu.h"
#include "drive/drive.h"

/* Where the machine's disk is plugged in. While it is empty, the drive is free to change. */
struct disk_bus {
	void (*add)(struct arguments *arguments, struct drive *drive);
	void (*plug)(struct drive *drive);
	void (*unplug)(struct drive *drive);
};

extern const struct disk_bus virtio_bus, sata_bus;

#endif
