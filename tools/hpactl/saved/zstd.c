// SPDX-License-Identifier: GPL-2.0-only
/*
 * libzstd, loaded when a copy needs it. So hpactl builds without its headers, and starts
 * drives from an initramfs that lacks it. These functions are stable since zstd 1.4.
 */

#include <dlfcn.h>

#include "saved/zstd.h"

struct zstd zstd;

static void *find(const char *name)
{
	static void *library;
	void *function;

	library = library ?: dlopen("libzstd.so.1", RTLD_LAZY);
	function = library ? dlsym(library, name) : NULL;
	if (!function)
		fail(EXIT_SYSTEM, "a saved copy needs libzstd 1.4 or later, which on Debian is\n"
		     "in libzstd1: %s", dlerror());
	return function;
}

void load_zstd(void)
{
	zstd = (struct zstd) {
		.new_compressor = find("ZSTD_createCCtx"),
		.new_decompressor = find("ZSTD_createDCtx"),
		.set_parameter = find("ZSTD_CCtx_setParameter"),
		.compress = find("ZSTD_compress2"),
		.decompress = find("ZSTD_decompressDCtx"),
		.frame_bytes = find("ZSTD_findFrameCompressedSize"),
		.content_bytes = find("ZSTD_getFrameContentSize"),
		.is_error = find("ZSTD_isError"),
	};
}
