/* SPDX-License-Identifier: GPL-2.0-only */
/* The feature sets and quirks that a table can add to a profile. */
#ifndef HPA_ATA_FEATURES_H
#define HPA_ATA_FEATURES_H

#include "ata/profile.h"

/* The three kinds of name. A table cannot add those of the first. */
#define HPA_BASICS		(HPA_HAS_LBA48 | HPA_HAS_SET_MAX | HPA_HAS_SET_MAX_SECURITY | \
				 HPA_HAS_OFFSET)
#define HPA_FEATURE_SETS	(HPA_HAS_DCO | HPA_HAS_AMAC | HPA_HAS_SECURITY | \
				 HPA_HAS_SANITIZE | HPA_HAS_SMART | HPA_HAS_TRIM | HPA_HAS_CRYPTO)
#define HPA_QUIRKS		(HPA_NATIVE_MAX_IS_COUNT | HPA_NATIVE_MAX_ABORTS | \
				 HPA_ERASE_SKIPS_HIDDEN | HPA_ERASE_DOES_NOTHING | \
				 HPA_FROZEN_AT_BOOT | HPA_EMPTY_MASTER_PASSWORD | \
				 HPA_SECOND_SET_IDNF | HPA_ERASE_FAILS | HPA_ERASE_SKIPS_SOME | \
				 HPA_STALE_CACHE | HPA_NO_PASSTHROUGH | HPA_ZERO_REGISTERS)

#define HPA_CAN_CAP		(HPA_HAS_SET_MAX | HPA_HAS_AMAC)
#define HPA_CAN_ERASE		(HPA_HAS_SECURITY | HPA_HAS_SANITIZE)
#define HPA_CAN_FREEZE		(HPA_HAS_DCO | HPA_CAN_ERASE)

/* Room for the names of all of any kind, as a list */
#define HPA_EXTRAS_BYTES	256

/**
 * hpa_parse_extras() - read a list of names with commas between them
 * @list: the list
 * @kind: one of the three
 * @mask: gets their bits added
 *
 * Return: NULL, or the rest of @list from the first name that is unknown.
 */
const char *hpa_parse_extras(const char *list, unsigned int kind, unsigned int *mask);

/**
 * hpa_name_extras() - the reverse; "none" for an empty list
 * @mask: bits of one kind
 * @list: %HPA_EXTRAS_BYTES, to be filled and returned
 */
const char *hpa_name_extras(unsigned int mask, char *list);

/* The crypto scramble is a part of Sanitize. */
static inline unsigned int hpa_with_implied(unsigned int extras)
{
	return extras | (extras & HPA_HAS_CRYPTO ? HPA_HAS_SANITIZE : 0);
}

/**
 * hpa_add_extras() - all that a drive has
 * @profile: its model
 * @extras: what its table adds
 */
unsigned int hpa_add_extras(const struct hpa_profile *profile, unsigned int extras);

#endif
