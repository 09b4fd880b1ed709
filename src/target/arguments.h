/* SPDX-License-Identifier: GPL-2.0-only */
/* The words after a message's name. */
#ifndef HPA_TARGET_ARGUMENTS_H
#define HPA_TARGET_ARGUMENTS_H

#include <linux/device-mapper.h>

#include "ata/taskfile.h"

/* Decimal or 0x hex, up to @limit. A leading zero does not mean octal. */
bool hpa_parse_number(const char *word, u64 limit, u64 *value);

/*
 * Each completes a command that has its code, its feature and a zeroed sector of data.
 * The words have been counted. It returns NULL, or what is wrong with them.
 */
const char *hpa_parse_set_max(struct hpa_command *cmd, struct dm_arg_set *args);
const char *hpa_parse_feature(struct hpa_command *cmd, struct dm_arg_set *args);
const char *hpa_parse_password(struct hpa_command *cmd, struct dm_arg_set *args);
const char *hpa_parse_reset(struct hpa_command *cmd, struct dm_arg_set *args);
const char *hpa_parse_registers(struct hpa_command *cmd, struct dm_arg_set *args);
const char *hpa_parse_address(struct hpa_command *cmd, struct dm_arg_set *args);

#endif
