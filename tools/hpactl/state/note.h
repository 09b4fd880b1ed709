/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_STATE_NOTE_H
#define HPACTL_STATE_NOTE_H

#include "base/basics.h"

/* Work that has begun and not ended. The note holds these numbers. */
enum unfinished {
	RESTORE_UNFINISHED	= BIT(0),
	USER_IMPORT_UNFINISHED	= BIT(1),
	HIDDEN_IMPORT_UNFINISHED = BIT(2),
};

#define USER_AREA_UNFINISHED	(RESTORE_UNFINISHED | USER_IMPORT_UNFINISHED)

/* What hpactl has recorded of a drive. Each field is 0 if there is nothing to say. */
struct note {
	uint64_t system_start;		/* the sector where the hidden system starts */
	uint64_t system_bytes;
	uint64_t unfinished;		/* enum unfinished */
	uint64_t accepted_end;		/* contents that end at this sector may pass the cap */
	uint64_t accepted_cap;		/* signs of a cap at this sector may be ignored */
};

struct note parse_note(const char *word);
const char *format_note(struct note note);

#endif
