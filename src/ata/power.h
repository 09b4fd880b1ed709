/* SPDX-License-Identifier: GPL-2.0-only */
/* Power modes. */
#ifndef HPA_ATA_POWER_H
#define HPA_ATA_POWER_H

#include "ata/drive.h"

/* The medium is being used. */
static inline void hpa_wake(struct hpa_drive *drive)
{
	drive->state.standby = false;
	if (drive->state.standby_timer)
		drive->last_used = ktime_get_seconds();
}

/* Whether that would do anything */
static inline bool hpa_needs_waking(const struct hpa_state *state)
{
	return READ_ONCE(state->standby) || READ_ONCE(state->standby_timer);
}

enum hpa_reason hpa_check_power_mode(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_idle(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_idle_now(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_standby(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_standby_now(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
