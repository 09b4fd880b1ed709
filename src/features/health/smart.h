/* SPDX-License-Identifier: GPL-2.0-only */
/* SMART. */
#ifndef HPA_HEALTH_SMART_H
#define HPA_HEALTH_SMART_H

#include "ata/drive.h"
#include "features/health/health.h"

extern const struct hpa_rules hpa_health_rules;

#endif
