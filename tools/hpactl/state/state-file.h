/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_STATE_STATE_FILE_H
#define HPACTL_STATE_STATE_FILE_H

#include "state/metadata.h"

struct state_file {
	const char *path;	/* NULL if the disk has nothing to name one by */
	bool exists;
	const char *options;	/* what the disk was last opened with, or NULL if unknown */
	struct stored stored;
};

struct state_file find_state_file(const char *source, const char *metadata);
void write_options(const struct state_file *file, const char *options);
void make_state_file(const struct state_file *file, const char *options);
void resize_state_file(const struct state_file *file, uint64_t sectors);
void keep_state_file(void);

#endif
