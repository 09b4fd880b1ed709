/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_SUMMARY_H
#define HPACTL_DRIVE_SUMMARY_H

#include "drive/drive.h"

void print_summary(const struct drive *drive);

#endif
