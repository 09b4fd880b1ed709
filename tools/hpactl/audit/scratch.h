/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_AUDIT_SCRATCH_H
#define HPACTL_AUDIT_SCRATCH_H

#include "audit/cases.h"
#include "drive/drive.h"
#include "image/disk.h"

/* One drive at a time. */
struct scratch {
	struct disk image, state;
	struct drive drive;
	const char *disk;		/* its /dev/sdX */
	const char *out, *log;		/* for the tool to write */
	uint64_t written_sectors;	/* of the image; known once the drive is removed */
	bool ran_full;			/* the directory has had no room at some time */
};

const char *make_scratch_directory(bool keep);
struct scratch *make_scratch(const struct audit_case *c, bool for_imager);
void tend_scratch(void);
bool scratch_is_erasing(void);
void remove_scratch_drive(void);
void remove_scratch_files(void);

#endif
