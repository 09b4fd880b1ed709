/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_AUDIT_REPORT_H
#define HPACTL_AUDIT_REPORT_H

#include "audit/verdict.h"

void print_heading(bool imager);
void print_row(const struct result *result);
void print_ending(const struct result *results, size_t count);
void print_results(const struct result *results, size_t count, const char *kept);
void write_junit(FILE *file, const struct result *results, size_t count);

#endif
