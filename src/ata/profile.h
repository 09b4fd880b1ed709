/* SPDX-License-Identifier: GPL-2.0-only */
/* The models of drive. */
#ifndef HPA_ATA_PROFILE_H
#define HPA_ATA_PROFILE_H

#include "ata/reason.h"

#define HPA_LBA28_MAX		0x0fffffffULL
#define HPA_LBA48_MAX		0xffffffffffffULL

enum hpa_feature {
	/* From the profile */
	HPA_HAS_LBA48			= BIT(0),
	HPA_HAS_SET_MAX_SECURITY	= BIT(1),
	HPA_HAS_OFFSET			= BIT(2),
	HPA_HAS_OFFSET_LOOKAHEAD	= BIT(3),
	HPA_HAS_SET_MAX			= BIT(4),	/* every profile has it */

	/* From the table: feature sets, and quirks */
	HPA_HAS_DCO			= BIT(8),
	HPA_HAS_AMAC			= BIT(9),
	HPA_HAS_SECURITY		= BIT(10),
	HPA_HAS_SANITIZE		= BIT(11),
	HPA_NATIVE_MAX_IS_COUNT		= BIT(16),
	HPA_NATIVE_MAX_ABORTS		= BIT(17),
	HPA_ERASE_SKIPS_HIDDEN		= BIT(18),
	HPA_ERASE_DOES_NOTHING		= BIT(19),
};

/**
 * struct hpa_profile - how one model of drive differs from the others
 * @name: the word in the table
 * @features: a mask of &enum hpa_feature
 * @second_nv_set: its answer to a second non-volatile SET MAX
 */
struct hpa_profile {
	const char *name;
	unsigned int features;
	enum hpa_reason second_nv_set;
};

/* The default comes first, and an entry without a name last. */
extern const struct hpa_profile hpa_profiles[];

/**
 * hpa_find_profile() - look a profile up
 * @name: its name
 *
 * Return: the profile, or NULL.
 */
const struct hpa_profile *hpa_find_profile(const char *name);

/**
 * hpa_addressable_blocks() - the largest drive that a profile can be
 * @profile: the profile
 */
u64 hpa_addressable_blocks(const struct hpa_profile *profile);

#endif
