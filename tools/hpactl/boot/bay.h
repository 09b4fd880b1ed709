/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BOOT_BAY_H
#define HPACTL_BOOT_BAY_H

#include "boot/qemu.h"
#include "drive/drive.h"

/* Where the machine's disk is plugged in. While it is empty, the drive is free to change. */
struct bay {
	void (*add)(struct arguments *arguments, struct drive *drive);
	void (*plug)(struct drive *drive);
	void (*unplug)(struct drive *drive);
};

extern const struct bay virtio_bay, sata_bay;

#endif
