/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_COMMAND_H
#define HPACTL_DRIVE_COMMAND_H

#include "drive/drive.h"

void command(struct drive *drive, const char *message);
void command_without_partitions(struct drive *drive, const char *message);
void set_max(struct drive *drive, uint64_t sectors, bool permanent);
void store_note(struct drive *drive, struct note note);
void store_note_if_possible(struct drive *drive, struct note note);
void freeze_cap(struct drive *drive);
void freeze_feature_sets(struct drive *drive);

#endif
