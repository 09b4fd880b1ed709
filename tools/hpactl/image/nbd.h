/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_NBD_H
#define HPACTL_IMAGE_NBD_H

#include "base/basics.h"

void reach_nbd_driver(void);
int connect_nbd(int server, const char *label);

#endif
