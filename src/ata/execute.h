/* SPDX-License-Identifier: GPL-2.0-only */
/* The way in to the drive. */
#ifndef HPA_ATA_EXECUTE_H
#define HPA_ATA_EXECUTE_H

#include "ata/drive.h"

/* A command that the drive knows. If @run fails, it has changed nothing (rule 11). */
struct hpa_op {
	u8 command;
	enum hpa_reason (*run)(struct hpa_drive *drive, struct hpa_command *cmd);
	unsigned int needs;		/* enum hpa_feature */
	enum hpa_io_op io;
	enum hpa_pair opens_pair;
	bool is_setting;
	bool (*but_not)(const struct hpa_command *cmd);	/* the forms that are no setting */
	bool queued;
};

/* What an optional part adds to the rules. Any member may be NULL. */
struct hpa_rules {
	unsigned int features;		/* the feature sets that it brings */
	const struct hpa_op *ops;	/* up to one that has no function */
	void (*announce)(const struct hpa_drive *drive, u8 *id, enum hpa_route route);
	void (*log_failure)(const struct hpa_drive *drive, const struct hpa_command *cmd);
};

/* NULL after the last part. The module defines this, and so does a program that tests the rules. */
const struct hpa_rules *hpa_rules_of_part(unsigned int index);

/**
 * hpa_command_io() - what a command does to the medium, if the drive has it
 * @cmd: the command
 *
 * One that does anything changes no state but the pair and the power mode.
 */
enum hpa_io_op hpa_command_io(const struct hpa_command *cmd);

/**
 * hpa_is_setting() - whether a command can change any other state
 * @cmd: the command
 */
bool hpa_is_setting(const struct hpa_command *cmd);

/**
 * hpa_execute() - work out a command's result and the next state
 * @drive: changed in place, so pass a copy if the change may have to be undone
 * @cmd: the command, with its results zeroed
 */
void hpa_execute(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
