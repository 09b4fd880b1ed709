/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_CLI_HPATAB_H
#define HPACTL_CLI_HPATAB_H

#include "cli/request.h"

struct tab_entry {
	int line;
	const char *mistake;	/* or NULL */
	char *words[2];		/* the name and the source */
	struct request request;
	bool nofail;
};

size_t read_hpatab(const char *path, struct tab_entry **entries);

#endif
