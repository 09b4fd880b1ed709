/* SPDX-License-Identifier: GPL-2.0-only */
/* What a real drive announces of a feature set. */
#ifndef HPA_IDENTITY_ANNOUNCED_H
#define HPA_IDENTITY_ANNOUNCED_H

#include "ata/drive.h"

/* Whether it has an optional part of a feature set, which IDENTIFY announces with @bit */
static inline bool hpa_announces(const struct hpa_drive *drive, unsigned int feature,
				 unsigned int word, u16 bit)
{
	const struct hpa_spec *spec = &drive->spec;

	return !spec->like || (spec->added & feature) || (hpa_get_words(spec->like, word, 1) & bit);
}

#endif
