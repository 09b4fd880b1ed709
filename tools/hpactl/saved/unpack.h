/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_SAVED_UNPACK_H
#define HPACTL_SAVED_UNPACK_H

#include "saved/record.h"

bool is_intact(const struct area *hidden, const struct copy *copy);
void unpack(struct area *user, const struct area *hidden, const struct copy *copy);

#endif
