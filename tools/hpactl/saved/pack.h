/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_SAVED_PACK_H
#define HPACTL_SAVED_PACK_H

#include "saved/record.h"

void pack(struct area *hidden, struct copy *copy, off_t limit);
void pad_around(struct area *hidden, const struct copy *copy);

#endif
