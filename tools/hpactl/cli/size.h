/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_CLI_SIZE_H
#define HPACTL_CLI_SIZE_H

#include "base/basics.h"

uint64_t boundary_for(const char *size, uint64_t native_sectors, unsigned int block_sectors);
uint64_t visible_for(const char *size, uint64_t native_sectors, unsigned int block_sectors);
uint64_t part_for(const char *size, uint64_t area_sectors, unsigned int block_sectors);
uint64_t appended_for(const char *size, uint64_t user_sectors, unsigned int block_sectors);
unsigned int block_sectors_for(const char *size);

#endif
