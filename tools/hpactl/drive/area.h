/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_AREA_H
#define HPACTL_DRIVE_AREA_H

#include "drive/drive.h"
#include "image/disk.h"

/* One area of a drive, on the disk behind the drive; in bytes */
struct area {
	enum area_kind kind;
	const char *what;	/* such as "the hidden area" */
	struct drive drive;
	struct disk mapped, disk;
	int sata_fd;		/* a claim of the SATA disk, or -1 */
	int named_fd;		/* a second node of the mapped device, or -1 */
	off_t start, bytes;
	bool is_on_loop;	/* a loop device over a file, whose writes need verify_write() */
};

/* Who else may use the drive while an area is open */
enum sharing {
	ANYBODY_EVEN_IF_FROZEN,	/* for a command that shows nothing of what it reads */
	ANYBODY,
	NOBODY_AT_FIRST,
	NO_HOLDER,	/* neither a mount, a stacked device nor a virtual machine */
	NOBODY,		/* for a command that would otherwise mix two states of a system */
};

void lock_boundary(const struct disk *mapped, bool writes);
enum area_kind area_named(const char *name);
struct area find_area(const char *name, enum area_kind kind);
struct area area_beside(const struct area *open, enum area_kind kind);
bool is_shown(const struct area *area);
void check_area(struct area *area);
void open_area(struct area *area, int flags, enum sharing sharing);
void close_written_area(void);

#endif
