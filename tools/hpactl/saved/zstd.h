/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_SAVED_ZSTD_H
#define HPACTL_SAVED_ZSTD_H

#include "base/basics.h"

#define ZSTD_FRAME_MAGIC	0xfd2fb528
#define ZSTD_SKIPPABLE_MAGIC	0x184d2a50
#define ZSTD_CHECKSUM_FLAG	201

/* These are libzstd's functions of much the same names. */
extern struct zstd {
	void *(*new_compressor)(void);
	void *(*new_decompressor)(void);
	size_t (*set_parameter)(void *compressor, int parameter, int value);
	size_t (*compress)(void *compressor, void *to, size_t room, const void *from, size_t bytes);
	size_t (*decompress)(void *decompressor, void *to, size_t room, const void *from,
			     size_t bytes);
	size_t (*frame_bytes)(const void *frame, size_t most);
	unsigned long long (*content_bytes)(const void *frame, size_t bytes);
	unsigned int (*is_error)(size_t result);
} zstd;

void load_zstd(void);

#endif
