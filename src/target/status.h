/* SPDX-License-Identifier: GPL-2.0-only */
/* The status. */
#ifndef HPA_TARGET_STATUS_H
#define HPA_TARGET_STATUS_H

#include <linux/device-mapper.h>

/* The target's status method */
void hpa_status(struct dm_target *ti, status_type_t type, unsigned int status_flags,
		char *result, unsigned int maxlen);

#endif
