/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_VM_WATCHER_H
#define HPACTL_DRIVE_VM_WATCHER_H

#include "drive/drive.h"

char *export_to_vm(struct drive *drive, bool detaches);

#endif
