/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BOOT_CD_H
#define HPACTL_BOOT_CD_H

#include "base/basics.h"

int make_cd(bool for_uefi);
void put_script(const char *script);

#endif
