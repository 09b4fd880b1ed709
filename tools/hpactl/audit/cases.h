/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_AUDIT_CASES_H
#define HPACTL_AUDIT_CASES_H

#include "drive/drive.h"

#define MAX_CASES	32

struct audit_case {
	const char *name, *what;
	uint64_t sectors[NR_AREAS];
	const char *options;	/* for the table, each after a space */
	const char *message;	/* to send before the tool starts, or NULL */
	unsigned int block_sectors;
};

#define medium_sectors(c) area_end(c, DCO_AREA)

void list_cases(void);
const struct audit_case **choose_cases(const char *names);
uint64_t area_end(const struct audit_case *c, enum area_kind area);

#endif
