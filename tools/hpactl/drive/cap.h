/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_CAP_H
#define HPACTL_DRIVE_CAP_H

#include "drive/drive.h"

void move_gpt(const struct drive *drive, uint64_t old_sectors);
void hide_from(struct drive *drive, uint64_t sectors, bool permanent, bool force);
void set_overlay(struct drive *drive, uint64_t sectors, uint64_t user_sectors, bool force);

#endif
