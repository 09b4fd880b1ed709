// SPDX-License-Identifier: GPL-2.0-only
/* The names of the feature sets and quirks, and which go together (rules 30 and 48). */

#include "ata/features.h"

static const struct extra {
	const char *name;
	unsigned int bit;
	unsigned int needs;		/* any of these */
	const char *if_lacking;
	unsigned int excludes;
	const char *if_combined;
} known[] = {
	{ "lba48", HPA_HAS_LBA48 },
	{ "set-max", HPA_HAS_SET_MAX },
	{ "set-max-security", HPA_HAS_SET_MAX_SECURITY },
	{ "offset", HPA_HAS_OFFSET },

	{ "dco", HPA_HAS_DCO },
	{ "amac", HPA_HAS_AMAC, HPA_HAS_LBA48, "amac cannot go with a 28-bit profile",
	  HPA_HAS_DCO, "amac cannot go with dco, which it replaces" },
	{ "security", HPA_HAS_SECURITY },
	{ "sanitize", HPA_HAS_SANITIZE, HPA_HAS_LBA48, "sanitize cannot go with a 28-bit profile" },
	{ "smart", HPA_HAS_SMART },
	{ "trim", HPA_HAS_TRIM, HPA_HAS_LBA48, "trim cannot go with a 28-bit profile" },
	{ "crypto", HPA_HAS_CRYPTO },

	{ "native-max-is-count", HPA_NATIVE_MAX_IS_COUNT, .excludes = HPA_NATIVE_MAX_ABORTS,
	  .if_combined = "native-max-is-count cannot go with native-max-aborts" },
	{ "native-max-aborts", HPA_NATIVE_MAX_ABORTS },
	{ "erase-skips-hidden", HPA_ERASE_SKIPS_HIDDEN,
	  HPA_CAN_ERASE, "erase-skips-hidden needs the feature security or sanitize",
	  HPA_ERASE_DOES_NOTHING, "erase-skips-hidden cannot go with erase-does-nothing" },
	{ "erase-does-nothing", HPA_ERASE_DOES_NOTHING,
	  HPA_CAN_ERASE, "erase-does-nothing needs the feature security or sanitize" },
	{ "frozen-at-boot", HPA_FROZEN_AT_BOOT,
	  HPA_CAN_FREEZE, "frozen-at-boot needs the feature dco, security or sanitize" },
	{ "empty-master-password", HPA_EMPTY_MASTER_PASSWORD,
	  HPA_HAS_SECURITY, "empty-master-password needs the feature security" },
	{ "second-set-idnf", HPA_SECOND_SET_IDNF,
	  HPA_HAS_SET_MAX, "second-set-idnf needs SET MAX, which this drive lacks" },
	{ "erase-fails", HPA_ERASE_FAILS,
	  HPA_CAN_ERASE, "erase-fails needs the feature security or sanitize",
	  HPA_ERASE_DOES_NOTHING, "erase-fails cannot go with erase-does-nothing" },
	{ "erase-skips-some", HPA_ERASE_SKIPS_SOME,
	  HPA_CAN_ERASE, "erase-skips-some needs the feature security or sanitize",
	  HPA_ERASE_DOES_NOTHING, "erase-skips-some cannot go with erase-does-nothing" },
	{ "stale-cache", HPA_STALE_CACHE,
	  HPA_CAN_ERASE, "stale-cache needs the feature security or sanitize" },
	{ "no-passthrough", HPA_NO_PASSTHROUGH, .excludes = HPA_ZERO_REGISTERS,
	  .if_combined = "no-passthrough cannot go with zero-registers" },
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

const char *hpa_check_extras(unsigned int features)
{
	const struct extra *extra;

	for (extra = known; extra < known + ARRAY_SIZE(known); extra++) {
		if (!(features & extra->bit))
			continue;
		if (extra->needs && !(features & extra->needs))
			return extra->if_lacking;
		if (features & extra->excludes)
			return extra->if_combined;
	}
	return NULL;
}
