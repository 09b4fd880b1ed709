// SPDX-License-Identifier: GPL-2.0-only
/* The names of the feature sets and quirks, and which go together (rules 30 and 48). */

#include "ata/features.h"

#define CAN_ERASE	(HPA_HAS_SECURITY | HPA_HAS_SANITIZE)

static const struct extra {
	const char *name;
	unsigned int bit;
	unsigned int needs;		/* any of these */
	const char *if_lacking;
	unsigned int excludes;
	const char *if_combined;
} known[] = {
	{ "dco", HPA_HAS_DCO },
	{ "amac", HPA_HAS_AMAC, HPA_HAS_LBA48, "amac cannot go with a 28-bit profile",
	  HPA_HAS_DCO, "amac cannot go with dco, which it replaces" },
	{ "security", HPA_HAS_SECURITY },
	{ "sanitize", HPA_HAS_SANITIZE, HPA_HAS_LBA48, "sanitize cannot go with a 28-bit profile" },

	{ "native-max-is-count", HPA_NATIVE_MAX_IS_COUNT, .excludes = HPA_NATIVE_MAX_ABORTS,
	  .if_combined = "native-max-is-count cannot go with native-max-aborts" },
	{ "native-max-aborts", HPA_NATIVE_MAX_ABORTS },
	{ "erase-skips-hidden", HPA_ERASE_SKIPS_HIDDEN,
	  CAN_ERASE, "erase-skips-hidden needs the feature security or sanitize",
	  HPA_ERASE_DOES_NOTHING, "erase-skips-hidden cannot go with erase-does-nothing" },
	{ "erase-does-nothing", HPA_ERASE_DOES_NOTHING,
	  CAN_ERASE, "erase-does-nothing needs the feature security or sanitize" },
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
