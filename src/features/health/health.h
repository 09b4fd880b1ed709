/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What wear and errors have left on a drive. Any read or write can change it, so it is
 * not in the state that a command copies and replaces. It outlasts a power cycle, and is
 * not stored.
 */
#ifndef HPA_HEALTH_HEALTH_H
#define HPA_HEALTH_HEALTH_H

#include "ata/taskfile.h"
#include "features/health/defects.h"

#define HPA_LOGGED_ERRORS	5
#define HPA_LOGGED_SELF_TESTS	21

struct hpa_logged_error {
	struct hpa_taskfile sent;
	u64 lba;		/* where it failed */
	u32 age;		/* of the drive, in seconds */
	u8 error;		/* the register */
	u8 tag;
};

struct hpa_self_test {
	u64 lba;		/* where it failed */
	u32 age;
	u8 kind, status;
};

/* The two logs are rings, and the counts go on past their length. */
struct hpa_health {
	struct hpa_defects defects;
	u64 healed_sectors;
	u32 born;			/* by ktime_get_seconds() */
	bool smart_off;
	u32 nr_errors, nr_self_tests;
	struct hpa_logged_error errors[HPA_LOGGED_ERRORS], queued_error;
	struct hpa_self_test self_tests[HPA_LOGGED_SELF_TESTS];
};

static inline u32 hpa_age(const struct hpa_health *health)
{
	return (u32)ktime_get_seconds() - health->born;
}

/* The hour that has begun counts, since libatasmart takes 0 for nonsense. */
static inline u32 hpa_hours(u32 age)
{
	return age / 3600 + 1;
}

#endif
