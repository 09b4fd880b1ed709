// SPDX-License-Identifier: GPL-2.0-only
/* The names of the feature sets and quirks. */

#include "ata/features.h"

static const struct extra {
	const char *name;
	unsigned int bit;
} known[] = {
	{ "lba48", HPA_HAS_LBA48 },
	{ "set-max", HPA_HAS_SET_MAX },
	{ "set-max-security", HPA_HAS_SET_MAX_SECURITY },
	{ "offset", HPA_HAS_OFFSET },
	{ "dco", HPA_HAS_DCO },
	{ "amac", HPA_HAS_AMAC },
	{ "security", HPA_HAS_SECURITY },
	{ "sanitize", HPA_HAS_SANITIZE },
	{ "smart", HPA_HAS_SMART },
	{ "trim", HPA_HAS_TRIM },
	{ "crypto", HPA_HAS_CRYPTO },
	{ "native-max-is-count", HPA_NATIVE_MAX_IS_COUNT },
	{ "native-max-aborts", HPA_NATIVE_MAX_ABORTS },
	{ "erase-skips-hidden", HPA_ERASE_SKIPS_HIDDEN },
	{ "erase-does-nothing", HPA_ERASE_DOES_NOTHING },
	{ "frozen-at-boot", HPA_FROZEN_AT_BOOT },
	{ "empty-master-password", HPA_EMPTY_MASTER_PASSWORD },
	{ "second-set-idnf", HPA_SECOND_SET_IDNF },
	{ "erase-fails", HPA_ERASE_FAILS },
	{ "erase-skips-some", HPA_ERASE_SKIPS_SOME },
	{ "stale-cache", HPA_STALE_CACHE },
	{ "no-passthrough", HPA_NO_PASSTHROUGH },
	{ "zero-registers", HPA_ZERO_REGISTERS },
};

static unsigned int bit_named(const char *name, size_t length)
{
	const struct extra *extra;

	for (extra = known; extra < known + ARRAY_SIZE(known); extra++)
		if (strlen(extra->name) == length && !strncasecmp(name, extra->name, length))
			return extra->bit;
	return 0;
}

const char *hpa_parse_extras(const char *list, unsigned int kind, unsigned int *mask)
{
	for (;;) {
		size_t length = strcspn(list, ",");
		unsigned int bit = bit_named(list, length) & kind;

		if (!bit)
			return list;
		*mask |= bit;
		if (!list[length])
			return NULL;
		list += length + 1;
	}
}

const char *hpa_name_extras(unsigned int mask, char *list)
{
	const struct extra *extra;
	int at = 0;

	for (extra = known; extra < known + ARRAY_SIZE(known); extra++)
		if (mask & extra->bit)
			at += snprintf(list + at, HPA_EXTRAS_BYTES - at, "%s%s", at ? "," : "",
				       extra->name);
	return at ? list : "none";
}

unsigned int hpa_add_extras(const struct hpa_profile *profile, unsigned int extras)
{
	extras = hpa_with_implied(extras);
	if (extras & HPA_HAS_AMAC)
		return (profile->features & HPA_HAS_LBA48) | extras;
	return profile->features | HPA_HAS_SET_MAX | extras;
}
