/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_AUDIT_PATTERN_H
#define HPACTL_AUDIT_PATTERN_H

#include "base/basics.h"

void put_stamps(u8 *sector, uint64_t number);
bool is_stamped_as(const u8 *sector, uint64_t number);
bool is_stamped_as_other(const u8 *sector, uint64_t number);
bool shows_stamps(const u8 *sector, uint64_t number, size_t before, size_t after);

#endif
