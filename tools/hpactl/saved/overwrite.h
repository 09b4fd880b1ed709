/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_SAVED_OVERWRITE_H
#define HPACTL_SAVED_OVERWRITE_H

#include "drive/area.h"

/* For an open area, and in this order */
void require_blank(const struct area *area, off_t bytes);
void begin_import(struct area *area);
void clear_the_way(struct area *area, off_t end);
void end_import(struct area *area, off_t bytes);

#endif
