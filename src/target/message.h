/* SPDX-License-Identifier: GPL-2.0-only */
/* Messages. */
#ifndef HPA_TARGET_MESSAGE_H
#define HPA_TARGET_MESSAGE_H

#include "drive/device.h"

/* @parse and @emit are optional. A message that is no ATA command has @run. */
struct hpa_message {
	const char *name;
	u8 command, feature;
	unsigned int min_args, max_args;
	const char *(*parse)(struct hpa_command *cmd, struct dm_arg_set *args);
	void (*emit)(const struct hpa_command *cmd, char *result, unsigned int maxlen);
	enum hpa_direction direction;	/* of one sector of data */
	enum hpa_reason (*run)(struct hpa_device *device, const struct hpa_command *cmd);
};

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

/* The three kinds of reply */
void hpa_emit_address(const struct hpa_command *cmd, char *result, unsigned int maxlen);
void hpa_emit_words(const struct hpa_command *cmd, char *result, unsigned int maxlen);
void hpa_emit_registers(const struct hpa_command *cmd, char *result, unsigned int maxlen);

/**
 * hpa_message() - the target's message method
 * @ti: the target
 * @argc: how many words
 * @argv: the words; a password among them is wiped
 * @result: for the reply
 * @maxlen: its size in bytes
 *
 * Return: 0, 1 if there is a reply, or an errno.
 */
int hpa_message(struct dm_target *ti, unsigned int argc, char **argv,
		char *result, unsigned int maxlen);

#endif
