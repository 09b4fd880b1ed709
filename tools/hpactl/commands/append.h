/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_COMMANDS_APPEND_H
#define HPACTL_COMMANDS_APPEND_H

#include "cli/request.h"
#include "state/metadata.h"

/* The disk as it is now */
struct before_append {
	off_t bytes;			/* less what a killed create has added */
	unsigned int block_sectors;
	uint64_t medium_sectors;
	bool self_contained;
	struct stored stored;
};

struct append {
	uint64_t boundary;
	off_t bytes;		/* the disk's new size, or 0 if it has that hidden area already */
};

struct append plan_append(const struct request *request, const struct before_append *disk);

#endif
