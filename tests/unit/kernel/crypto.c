// SPDX-License-Identifier: GPL-2.0-only
/* What the Security feature set takes from the kernel. */

#include <sha2.h>

#include "ata/environment.h"

void sha256(const u8 *data, unsigned int bytes, u8 *hash)
{
	SHA2_CTX context;

	SHA256Init(&context);
	SHA256Update(&context, data, bytes);
	SHA256Final(hash, &context);
}

/* Always the same, or there would be no end of states. */
void get_random_bytes(void *to, size_t bytes)
{
	memset(to, 0x5a, bytes);
}
