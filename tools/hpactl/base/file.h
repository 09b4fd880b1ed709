/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BASE_FILE_H
#define HPACTL_BASE_FILE_H

#include "base/basics.h"

#define CHUNK_BYTES	(4 << 20)

/* A buffer for any large read or write, aligned for direct I/O */
extern char chunk[CHUNK_BYTES];

int must_open(const char *path, int flags);
void read_at(int fd, void *data, size_t bytes, off_t offset, const char *path);
void write_at(int fd, const void *data, size_t bytes, off_t offset, const char *path);
void must_sync(int fd, const char *path);
void sync_directory_of(const char *path);
void flush_output(void);
bool is_zero(const void *data, size_t bytes);

#endif
