/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_AREA_H
#define HPACTL_DRIVE_AREA_H

#include "drive/drive.h"
#include "image/disk.h"

/* The hidden area, on the disk behind a drive; in bytes */
struct area {
	struct drive drive;
	struct disk mapped, disk;
	int sata_fd;		/* a claim of the SATA disk, or -1 */
	off_t start, bytes;
	bool is_on_loop;	/* a loop device over a file, whose writes need verify_write() */
};

void lock_boundary(const struct disk *mapped, bool imports);
struct area find_area(const char *name);
void check_area(struct area *area);
void open_area(struct area *area, int flags, bool force);
void check_signals(void);
void progress(off_t done, off_t total);

#endif
