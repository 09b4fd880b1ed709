/* SPDX-License-Identifier: GPL-2.0-only */
/* SG_IO. */
#ifndef HPA_TARGET_SG_IO_H
#define HPA_TARGET_SG_IO_H

#include <scsi/sg.h>

#include "drive/device.h"
#include "target/compat.h"

/**
 * hpa_sg_io() - the ioctl
 * @device: the device
 * @mode: how the sender has opened it
 * @argp: the sender's header
 */
int hpa_sg_io(struct hpa_device *device, blk_mode_t mode, struct sg_io_hdr __user *argp);

#endif
