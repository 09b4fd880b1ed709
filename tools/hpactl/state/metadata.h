/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_STATE_METADATA_H
#define HPACTL_STATE_METADATA_H

#include "ata/record.h"
#include "image/disk.h"
#include "state/note.h"

#define STATE_BYTES	8192

struct stored {
	bool present;		/* there is a record, if perhaps none that can be used */
	bool damaged;
	uint64_t native_sectors, max_sectors;	/* 0 without a valid one */
	uint64_t overlay_sectors;		/* what an overlay leaves of the first, or 0 */
	unsigned int needed_features;
	bool has_password;			/* a user password of ATA Security */
	bool sanitize_failed;
	bool sanitizing;
	struct note note;
	struct hpa_identity identity;
};

struct stored read_stored(const struct disk *disk, uint64_t sector);
void resize_stored(const struct disk *file, uint64_t sectors);

#endif
