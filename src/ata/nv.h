/* SPDX-License-Identifier: GPL-2.0-only */
/* All of a drive that survives power-off. */
#ifndef HPA_ATA_NV_H
#define HPA_ATA_NV_H

#include "ata/profile.h"

#define HPA_SALT_BYTES	16
#define HPA_HASH_BYTES	32
#define HPA_NOTE_BYTES	128

enum hpa_width { HPA_WIDTH_NONE, HPA_WIDTH_28, HPA_WIDTH_48 };

/* A size, and which SET MAX asked for it */
struct hpa_cap {
	u64 blocks;
	enum hpa_width set_by;
};

/* A password of the Security feature set; all zeroes if there is none */
struct hpa_secret {
	bool is_set;
	u8 salt[HPA_SALT_BYTES];
	u8 hash[HPA_HASH_BYTES];	/* SHA-256 of the salt and then the password */
};

/* The metadata holds these numbers. */
enum hpa_sanitize_stage {
	HPA_SANITIZE_IDLE,
	HPA_SANITIZE_SUCCEEDED,
	HPA_SANITIZE_RUNNING,
	HPA_SANITIZE_FAILED,
};

struct hpa_sanitize {
	enum hpa_sanitize_stage stage;
	u32 pattern;			/* while it is running */
	bool may_clear;			/* a failure needs no other sanitize to end it */
};

struct hpa_nv {
	struct hpa_cap cap;
	u64 overlay_blocks;		/* the size that an overlay leaves, or 0 without one */
	struct hpa_secret user, master;
	bool maximum_level;		/* the master password can only erase */
	u16 master_revision;		/* 0 until the host has given one */
	struct hpa_sanitize sanitize;
	char note[HPA_NOTE_BYTES];	/* the target only keeps it; padded with NULs */
};

/* A note has to be one word of the status. */
static inline bool hpa_is_note(const char *note)
{
	size_t length = strnlen(note, HPA_NOTE_BYTES), i;

	for (i = 0; i < length; i++)
		if (note[i] <= ' ' || note[i] > '~' || note[i] == '=')
			return false;
	return length < HPA_NOTE_BYTES;
}

/* All but the sanitize */
static inline bool hpa_same_settings(const struct hpa_nv *a, const struct hpa_nv *b)
{
	return a->cap.blocks == b->cap.blocks && a->cap.set_by == b->cap.set_by &&
	       a->overlay_blocks == b->overlay_blocks &&
	       !memcmp(&a->user, &b->user, sizeof(a->user)) &&
	       !memcmp(&a->master, &b->master, sizeof(a->master)) &&
	       a->maximum_level == b->maximum_level && a->master_revision == b->master_revision &&
	       !strcmp(a->note, b->note);
}

static inline bool hpa_same_nv(const struct hpa_nv *a, const struct hpa_nv *b)
{
	return hpa_same_settings(a, b) && a->sanitize.stage == b->sanitize.stage &&
	       a->sanitize.pattern == b->sanitize.pattern &&
	       a->sanitize.may_clear == b->sanitize.may_clear;
}

/* The feature sets without which a drive cannot honour @nv */
static inline unsigned int hpa_needed_features(const struct hpa_nv *nv)
{
	return (nv->overlay_blocks ? HPA_HAS_DCO : 0) |
	       (nv->user.is_set || nv->master.is_set ? HPA_HAS_SECURITY : 0) |
	       (nv->sanitize.stage >= HPA_SANITIZE_RUNNING ? HPA_HAS_SANITIZE : 0);
}

#endif
