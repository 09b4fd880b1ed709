/* SPDX-License-Identifier: GPL-2.0-only */
/* The machine's suspend and hibernation. */
#ifndef HPA_SLEEP_DM_SLEEP_H
#define HPA_SLEEP_DM_SLEEP_H

#include <linux/notifier.h>

/* For register_pm_notifier() */
extern struct notifier_block hpa_sleep_notifier;

#endif
