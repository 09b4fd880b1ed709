/* SPDX-License-Identifier: GPL-2.0-only */
/* The logs, as SMART and READ LOG EXT give them. */
#ifndef HPA_HEALTH_LOGS_H
#define HPA_HEALTH_LOGS_H

#include "ata/drive.h"
#include "features/health/health.h"

/* The two commands, each of which has its own logs */
enum hpa_log_reader { HPA_SMART_LOG = BIT(0), HPA_GENERAL_LOG = BIT(1) };

/* Note that @cmd has failed at @lba, in whichever logs are for such a failure. */
void hpa_log_error(const struct hpa_drive *drive, const struct hpa_command *cmd,
		   enum hpa_reason reason, u64 lba);

void hpa_announce_logs(const struct hpa_drive *drive, u8 *id);
enum hpa_reason hpa_send_log(const struct hpa_drive *drive, struct hpa_command *cmd,
			     enum hpa_log_reader reader, u64 address);
enum hpa_reason hpa_read_log(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
