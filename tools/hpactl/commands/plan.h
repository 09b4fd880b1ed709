/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_COMMANDS_PLAN_H
#define HPACTL_COMMANDS_PLAN_H

#include "cli/request.h"
#include "commands/findings.h"

/* What create is to do */
struct plan {
	bool self_contained;
	struct stored stored;		/* in the file, or on the disk */
	const char *state_path;
	off_t grown_bytes;		/* the size that --append gives the image, or 0 */
	uint64_t medium_sectors;	/* the table's length, after that */
	uint64_t overlay;		/* the size that the one asked for leaves, or 0 */
	uint64_t boundary;		/* the one asked for, or 0 */
	struct note note;		/* the one that the drive is to have */
};

/* The native size that the drive is to have */
static inline uint64_t planned_native(const struct plan *plan)
{
	return plan->overlay ?: plan->stored.overlay_sectors ?: plan->medium_sectors;
}

/* Where the user area is to end */
static inline uint64_t user_end(const struct plan *plan)
{
	return plan->boundary ?: plan->overlay ?: plan->stored.max_sectors ?: plan->medium_sectors;
}

struct plan make_plan(const struct request *request, const struct findings *found);

#endif
