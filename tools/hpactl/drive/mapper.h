/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_MAPPER_H
#define HPACTL_DRIVE_MAPPER_H

#include "drive/drive.h"

bool name_is_taken(const char *name);
bool lacks_table(const char *name);
int open_count_of(const char *name);
bool look_up(struct drive *drive, const char *name);
bool status_has_changed(const struct drive *drive);
struct drive find_drive(const char *name);
char **list_names(void);
size_t list_drives(struct drive **drives);
char *uuid_of(const char *name);
char *table_of(const struct drive *drive);
dev_t backing_number(const struct drive *drive);
bool may_map_onto(const char *name, dev_t disk, uint64_t start, uint64_t sectors);
char *send_message(const struct drive *drive, const char *message);
char *table_for(dev_t backing, const char *options);
void create_mapping(const char *name, uint64_t sectors, const char *args, bool read_only,
		    const char *state_file);
void reload_mapping(const struct drive *drive, const char *args);
void fail_mapping(const struct drive *drive);
bool create_linear(const char *name, const char *uuid, const struct drive *drive, uint64_t start,
		   uint64_t sectors);
bool remove_mapping(const char *name);
void release_mapper(void);

#endif
