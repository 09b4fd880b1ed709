/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_PARTITIONS_H
#define HPACTL_DRIVE_PARTITIONS_H

#include "drive/drive.h"

char *partitions_mark(const struct drive *drive);
bool wants_partitions(const struct drive *drive);
void want_partitions(const struct drive *drive);
bool is_partition_node(dev_t number);
int count_partitions(const struct drive *drive, dev_t *busy);
bool update_partitions(struct drive *drive);
void remove_unfinished_nodes(const struct drive *drive);
void remove_partitions(struct drive *drive);

#endif
