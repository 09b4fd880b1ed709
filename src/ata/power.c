// SPDX-License-Identifier: GPL-2.0-only
/* Power modes (rule 53). */

#include "ata/commands.h"

#define MINUTE	60

/* What CHECK POWER MODE puts in the count */
enum { IN_STANDBY = 0x00, ACTIVE_OR_IDLE = 0xff };

/* The count of STANDBY and IDLE, in seconds; 0 if it means none */
static u32 timer_seconds(u8 count)
{
	static const u16 last_four[] = { 21 * MINUTE, 8 * 60 * MINUTE, 0, 21 * MINUTE + 15 };

	if (count <= 240)
		return 5 * count;
	return count <= 251 ? (count - 240) * 30 * MINUTE : last_four[count - 252];
}

static bool timer_has_run_out(const struct hpa_drive *drive)
{
	u32 seconds = timer_seconds(drive->state.standby_timer);

	return seconds && (u32)ktime_get_seconds() - drive->last_used >= seconds;
}

enum hpa_reason hpa_check_power_mode(struct hpa_drive *drive, struct hpa_command *cmd)
{
	bool rests = drive->state.standby || timer_has_run_out(drive);

	cmd->tf.count = rests && !hpa_is_erasing(drive) ? IN_STANDBY : ACTIVE_OR_IDLE;
	return HPA_OK;
}

enum hpa_reason hpa_idle_now(struct hpa_drive *drive, struct hpa_command *cmd)
{
	hpa_wake(drive);
	return HPA_OK;
}

enum hpa_reason hpa_standby_now(struct hpa_drive *drive, struct hpa_command *cmd)
{
	drive->state.standby = true;
	cmd->io.op = HPA_IO_FLUSH;
	return HPA_OK;
}

static enum hpa_reason set_timer(struct hpa_drive *drive, u8 count)
{
	if (count && !timer_seconds(count))
		return HPA_UNSUPPORTED;
	drive->state.standby_timer = count;
	return HPA_OK;
}

enum hpa_reason hpa_idle(struct hpa_drive *drive, struct hpa_command *cmd)
{
	return set_timer(drive, cmd->tf.count) ?: hpa_idle_now(drive, cmd);
}

enum hpa_reason hpa_standby(struct hpa_drive *drive, struct hpa_command *cmd)
{
	return set_timer(drive, cmd->tf.count) ?: hpa_standby_now(drive, cmd);
}
