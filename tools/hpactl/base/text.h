/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BASE_TEXT_H
#define HPACTL_BASE_TEXT_H

#include "base/basics.h"

char *text(const char *format, ...) __attribute__((format(printf, 1, 2)));
bool starts_with(const char *string, const char *prefix);
char *human(uint64_t sectors);
void *resize(void *array, size_t count, size_t item_bytes);
char *replace(const char *string, char from, const char *to);
const char *shell_word(const char *word);
char *as_utf8(const char *string);

#endif
