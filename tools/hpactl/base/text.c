// SPDX-License-Identifier: GPL-2.0-only
/* Strings and arrays. They are allocated, and left for exit() to free. */

#include <ctype.h>
#include <stdarg.h>

#include "base/text.h"

#define REPLACEMENT_CHARACTER	"\xef\xbf\xbd"

char *text(const char *format, ...)
{
	va_list args;
	char *result;

	va_start(args, format);
	if (vasprintf(&result, format, args) < 0)
		fail(EXIT_SYSTEM, "out of memory");
	va_end(args);
	return result;
}

bool starts_with(const char *string, const char *prefix)
{
	return !strncmp(string, prefix, strlen(prefix));
}

char *human(uint64_t sectors)
{
	double value = sectors / 2.0;
	const char *prefix = "KMGTP";

	for (; value >= 1024 && prefix[1]; prefix++)
		value /= 1024;
	return text("%.*f %ciB", value == (uint64_t)value ? 0 : 1, value, *prefix);
}

/* Like reallocarray(), but it never fails. */
void *resize(void *array, size_t count, size_t item_bytes)
{
	array = reallocarray(array, count ?: 1, item_bytes);
	if (!array)
		fail(EXIT_SYSTEM, "out of memory");
	return array;
}

/* A copy of @string with @to in place of each @from */
char *replace(const char *string, char from, const char *to)
{
	char *copy = resize(NULL, strlen(string) + 1, strlen(to) + 1), *end = copy;

	for (; *string; string++)
		end = *string == from ? stpcpy(end, to) : mempcpy(end, string, 1);
	*end = 0;
	return copy;
}

/* Quoted only if it has to be, so that a plain $(hpactl vm ...) works for plain names */
const char *shell_word(const char *word)
{
	for (const char *c = word; *c; c++)
		if (!isalnum((unsigned char)*c) && !strchr("#%+,-./:=@_", *c))
			return text("'%s'", replace(word, '\'', "'\\''"));
	return *word && *word != '#' ? word : text("'%s'", word);
}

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

/* A copy of @string with U+FFFD in place of each byte that is not UTF-8 */
char *as_utf8(const char *string)
{
	char *copy = resize(NULL, strlen(string) + 1, strlen(REPLACEMENT_CHARACTER)), *end = copy;

	for (size_t bytes; *string; string += bytes ?: 1) {
		bytes = character_bytes((const u8 *)string);
		end = bytes ? mempcpy(end, string, bytes) : stpcpy(end, REPLACEMENT_CHARACTER);
	}
	*end = 0;
	return copy;
}
