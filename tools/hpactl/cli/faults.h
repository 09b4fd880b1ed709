/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_CLI_FAULTS_H
#define HPACTL_CLI_FAULTS_H

#include "cli/request.h"
#include "features/health/defects.h"

struct hpa_defects asked_defects(const struct request *request);
const char *defect_options(const struct request *request, const struct hpa_defects *defects,
			   uint64_t medium_sectors);
const char *erase_options(const struct request *request);

#endif
