/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_VHOST_H
#define HPACTL_DRIVE_VHOST_H

#include "drive/drive.h"

char *new_wwpn(void);
bool needs_transfer_limit(const struct drive *drive);
char *vhost_device(const struct drive *drive, const char *wwpn);
char *store_of(const struct drive *drive, const char *wwpn);
void lock_exports(const struct drive *drive);
void unlock_exports(void);
void take_down_disk(const char *store);
void take_down_target(const char *store);
pid_t find_vm(const char *wwpn, bool *is_named);
void end_idle_export(const struct drive *drive);
void load_target(void);
void build_portal(const char *wwpn);
void build_disk(const struct drive *drive, const char *store, const char *wwpn);

#endif
