/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BASE_SYSFS_H
#define HPACTL_BASE_SYSFS_H

#include "base/basics.h"

char *device_word(dev_t number);
dev_t parse_device(const char *word);
char *sysfs_path(dev_t number, const char *attribute);
char *sysfs(dev_t number, const char *attribute);
uint64_t sysfs_number(dev_t number, const char *attribute);
char *sequence_of(dev_t number);
char *kernel_name(dev_t number);
bool is_node_of(const char *path, dev_t number);
char *node_of(dev_t number);
dev_t *find_devices(const char *pattern);
dev_t *partitions_of(dev_t number);

#endif
