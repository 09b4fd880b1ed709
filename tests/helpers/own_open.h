/* SPDX-License-Identifier: GPL-2.0-only */
/* Switching by ioctl, which the sender's own open does not stop. Each returns 0 or an errno. */
#ifndef OWN_OPEN_H
#define OWN_OPEN_H

#include <linux/hdreg.h>
#include <scsi/sg.h>

#include "stamp.h"

static inline int switch_by(int fd, bool on)
{
	__u8 command[4] = { WIN_SETFEATURES, 0, on ? 0x09 : 0x89 };

	return ioctl(fd, HDIO_DRIVE_CMD, command) ? errno : 0;
}

static inline int reset_by(int fd, int scope)
{
	return ioctl(fd, SG_SCSI_RESET, &scope) ? errno : 0;
}

#endif
