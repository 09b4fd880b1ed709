/* SPDX-License-Identifier: GPL-2.0-only */
/* The core's commands, a file for each group, and what they share with other code. */
#ifndef HPA_ATA_COMMANDS_H
#define HPA_ATA_COMMANDS_H

#include "ata/drive.h"

#define HPA_FIRMWARE	"1.0"

/* The 512 bytes of IDENTIFY DEVICE */
void hpa_fill_identify(const struct hpa_drive *drive, u8 *id, enum hpa_route route);

enum hpa_reason hpa_identify(struct hpa_drive *drive, struct hpa_command *cmd);

enum hpa_reason hpa_read_native_max(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_read_native_max_ext(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_set_max(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_set_max_ext(struct hpa_drive *drive, struct hpa_command *cmd);

/* Whether the size and the mode may change */
enum hpa_reason hpa_check_unlocked(const struct hpa_drive *drive);

bool hpa_secrets_differ(const u8 *a, const u8 *b, unsigned int bytes);
enum hpa_reason hpa_set_max_security(struct hpa_drive *drive, struct hpa_command *cmd);

bool hpa_sets_transfer_mode(const struct hpa_command *cmd);
enum hpa_reason hpa_set_features(struct hpa_drive *drive, struct hpa_command *cmd);

/* Check @sectors at the host's @sector as a bio would be checked, and list where they land. */
static inline enum hpa_reason hpa_place_io(const struct hpa_map *map, struct hpa_io *io,
					   u64 sector, u32 sectors)
{
	enum hpa_reason reason;

	io->host_sector = sector;
	io->extents[0] = (struct hpa_extent) { sector, sectors };
	reason = hpa_map_extent(map, &io->extents[0]);
	/* What a split left over goes on from the start of the medium. */
	io->extents[1] = (struct hpa_extent) { 0, sectors - io->extents[0].sectors };
	return reason;
}

/*
 * The same for @blocks at @lba, and check the command's data.
 * The caller has set the kind of I/O.
 */
enum hpa_reason hpa_plan_io(const struct hpa_drive *drive, struct hpa_command *cmd,
			    u64 lba, u32 blocks);

enum hpa_reason hpa_transfer(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_transfer_ext(struct hpa_drive *drive, struct hpa_command *cmd);

/* The medium is being used. */
static inline void hpa_wake(struct hpa_drive *drive)
{
	drive->state.standby = false;
	if (drive->state.standby_timer)
		drive->last_used = ktime_get_seconds();
}

/* A flush does not use the medium (rule 53). */
static inline void hpa_wake_for(struct hpa_drive *drive, enum hpa_io_op op)
{
	if (op != HPA_IO_FLUSH)
		hpa_wake(drive);
}

/* Whether waking would do anything */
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
