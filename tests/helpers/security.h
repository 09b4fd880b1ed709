/* SPDX-License-Identifier: GPL-2.0-only */
/* Security commands by SG_IO, with the password 01. A refusal ends the program. */

#include <scsi/sg.h>

#include "stamp.h"

static inline void send(int fd, __u8 command, __u8 *data)
{
	__u8 cdb[16] = { 0x85, data ? 0x0a : 0x06, data ? 0x06 : 0, [6] = 1, [14] = command };
	struct sg_io_hdr hdr = {
		'S', data ? SG_DXFER_TO_DEV : SG_DXFER_NONE, sizeof(cdb),
		.dxfer_len = data ? SECTOR : 0, .dxferp = data, .cmdp = cdb,
	};

	if (ioctl(fd, SG_IO, &hdr))
		err(1, "SG_IO");
	if (hdr.info & SG_INFO_CHECK)
		errx(1, "%02xh was refused", command);
}

static inline void send_with_password(int fd, __u8 command)
{
	__u8 data[SECTOR] = { [2] = 1 };

	send(fd, command, data);
}

static inline void erase(int fd)
{
	send(fd, 0xf3, NULL);
	send_with_password(fd, 0xf4);
}
