/* SPDX-License-Identifier: GPL-2.0-only */
/* Messages. */
#ifndef HPA_TARGET_MESSAGE_H
#define HPA_TARGET_MESSAGE_H

#include <linux/device-mapper.h>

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
