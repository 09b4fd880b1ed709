/* SPDX-License-Identifier: GPL-2.0-only */
/* Being like a real drive, from its 512 bytes of IDENTIFY data. */
#ifndef HPA_IDENTITY_LIKE_H
#define HPA_IDENTITY_LIKE_H

#include "ata/record.h"

/* A name without its padding. @to has room for @bytes and a NUL. */
void hpa_get_name(const u8 *id, unsigned int word, unsigned int bytes, char *to);

/* The sizes that @id gives. Those in bytes can be any number. */
u64 hpa_blocks_in(const u8 *id);
u64 hpa_block_bytes_in(const u8 *id);
u64 hpa_physical_bytes_in(const u8 *id);

/* The part of a world wide name that follows the maker's */
#define HPA_WWN_UNIT_BITS	36

/* A world wide name that starts with the seven hex digits of @maker, or with 3 if those are 0 */
u64 hpa_make_wwn(u32 maker, const char *serial);

/* 0 if it has none */
u64 hpa_wwn_in(const u8 *id);

/* NULL, or why @id cannot be that of a disk which this code can be */
const char *hpa_check_like(const u8 *id);

/* What @id announces of &enum hpa_feature, whether or not those go together */
unsigned int hpa_features_in(const u8 *id);

/**
 * hpa_features_like() - all that a drive has, in place of hpa_add_extras()
 * @like: the real drive's data
 * @profile: for what that data cannot tell
 * @extras: what its table adds, which wins over what does not go with it
 */
unsigned int hpa_features_like(const u8 *like, const struct hpa_profile *profile,
			       unsigned int extras);

/**
 * hpa_encode_identity() - fill in the identity of a drive
 * @spec: the drive
 * @feature_sets: those that its table names
 * @identity: zeroed
 */
void hpa_encode_identity(const struct hpa_spec *spec, unsigned int feature_sets,
			 struct hpa_identity *identity);

extern const struct hpa_rules hpa_identity_rules;

#endif
