// SPDX-License-Identifier: GPL-2.0-only
/* Strings and arrays. They are allocated, and left for exit() to free. */

#include <stdarg.h>

#include "base/text.h"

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
