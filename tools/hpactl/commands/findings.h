/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_COMMANDS_FINDINGS_H
#define HPACTL_COMMANDS_FINDINGS_H

#include "state/contained.h"
#include "state/state-file.h"

/* All that create knows of a disk before it changes anything. Sectors are 0 for "none". */
struct findings {
	uint64_t sectors;
	unsigned int block_sectors;
	off_t bytes_before_growth;	/* less what a killed --append has added */
	struct state_file file;
	struct contained contained;
	struct stored left_behind;	/* a self-contained state that is no longer at the end */
	uint64_t gpt_end;		/* the size of the disk that its GPT was made for */
	uint64_t layout_end;		/* of its partitions or its file system */
	uint64_t later_data;		/* the first data after gpt_end, or else layout_end */
	uint64_t copy_cap;		/* the cap that a saved copy at its end was made under */
};

struct findings examine(const struct disk *disk, const struct state_file *file);

#endif
