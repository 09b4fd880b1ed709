/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_CLI_OPTION_TABLE_H
#define HPACTL_CLI_OPTION_TABLE_H

#include "cli/request.h"

enum option_kind { FLAG_OPTION, VALUE_OPTION, LIST_OPTION };

/* An option has a row for each of its meanings. */
struct option_row {
	const char *name;
	enum option_kind kind;
	size_t field;			/* in the request: a bool, a string or a struct list */
	const char *value;		/* what the help calls the value, or NULL for a flag */
	const char *commands;		/* those that take it, with spaces between; or "hpatab" */
	const char *purpose;
	const char *(*choices)(void);	/* the values, with commas between; NULL if any will do */
};

/* The last row has no name. */
extern const struct option_row option_table[];

bool is_taken_by(const struct option_row *row, const char *command);

#endif
