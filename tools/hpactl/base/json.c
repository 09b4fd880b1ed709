// SPDX-License-Identifier: GPL-2.0-only
/* Printing JSON. */

#include <json-c/json.h>

#include "base/json.h"

#define REPLACEMENT_CHARACTER	"\xef\xbf\xbd"

/* The length of the UTF-8 character at @at, or 0 if those bytes are not one */
static size_t character_bytes(const u8 *at)
{
	static const uint32_t smallest[] = { [2] = 0x80, 0x800, 0x10000 };
	size_t bytes = *at < 0xc0 ? 0 : *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : *at < 0xf8 ? 4 : 0;
	uint32_t code = *at & 0x7f >> bytes;

	if (!bytes)
		return *at < 0x80;
	for (size_t i = 1; i < bytes; i++) {
		if ((at[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (at[i] & 0x3f);
	}
	if (code < smallest[bytes] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
		return 0;
	return bytes;
}

/* JSON has to be UTF-8, and a file's name need not be. json-c passes any bytes through. */
void print_json(struct json_object *object)
{
	const char *at = json_object_to_json_string_ext(object, JSON_C_TO_STRING_PRETTY |
							JSON_C_TO_STRING_SPACED |
							JSON_C_TO_STRING_NOSLASHESCAPE);

	for (size_t bytes; *at; at += bytes ?: 1) {
		bytes = character_bytes((const u8 *)at);
		if (bytes)
			fwrite(at, 1, bytes, stdout);
		else
			fputs(REPLACEMENT_CHARACTER, stdout);
	}
	putchar('\n');
}
