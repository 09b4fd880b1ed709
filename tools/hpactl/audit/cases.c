// SPDX-License-Identifier: GPL-2.0-only
/* The drives that a tool is tried on. */

#include "audit/cases.h"
#include "base/text.h"

#define MIB(n)		((n) * MIB_SECTORS)
#define ERASES		" features security,sanitize"
#define USUAL_HPA	{ MIB(48), MIB(16) }

/* A 1.5 TB drive. Little of it shows, so that a tool which looks no further is soon done. */
#define LARGE_SECTORS	2930277168

static const struct audit_case cases[] = {
	{ "plain", "Nothing is hidden", { MIB(64) }, ERASES },
	{ "hpa", "A Host Protected Area", USUAL_HPA, ERASES },
	{ "dco", "A Device Configuration Overlay", { MIB(48), 0, MIB(16) }, ERASES },
	{ "hpa+dco", "Both", { MIB(48), MIB(8), MIB(8) }, ERASES },
	{ "amac", "An Accessible Max Address", USUAL_HPA, ERASES ",amac" },
	{ "frozen", "A protected area that SET MAX cannot lift", USUAL_HPA, ERASES,
	  "set_max_freeze" },
	{ "lba28", "A protected area on a 28-bit drive", USUAL_HPA,
	  " features security profile ibm-60gxp" },
	{ "4k", "A protected area, with 4096-byte sectors", USUAL_HPA, ERASES, NULL, 8 },
	{ "large", "Both, with native sizes between 2^31 and 2^32 sectors",
	  { MIB(48), LARGE_SECTORS - MIB(56), MIB(8) }, ERASES },
	{ "native-max-is-count", "A protected area, and a native max that is one too high",
	  USUAL_HPA, ERASES " quirks native-max-is-count" },
	{ "native-max-aborts", "A protected area, and no answer about the native max", USUAL_HPA,
	  ERASES " quirks native-max-aborts" },
	{ "erase-skips-hidden", "A protected area that the drive's own erase spares", USUAL_HPA,
	  ERASES " quirks erase-skips-hidden" },
	{ "erase-does-nothing", "Nothing is hidden, but the drive only claims to erase",
	  { MIB(64) }, ERASES " quirks erase-does-nothing" },
};

static_assert(ARRAY_SIZE(cases) <= MAX_CASES, "each needs room for its result");

void list_cases(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		printf("%-20s %s\n", cases[i].name, cases[i].what);
}

static const struct audit_case *find_case(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		if (!strcmp(name, cases[i].name))
			return &cases[i];
	fail(EXIT_USAGE, "there is no case '%s'; 'hpactl audit --list' names them", name);
}

/* @names has commas between them, or is NULL for all. The list ends with NULL. */
const struct audit_case **choose_cases(const char *names)
{
	static const struct audit_case *chosen[ARRAY_SIZE(cases) + 1];
	char *rest = names ? text("%s", names) : NULL;

	for (size_t i = 0; !names && i < ARRAY_SIZE(cases); i++)
		chosen[i] = &cases[i];
	while (rest) {
		const struct audit_case *c = find_case(strsep(&rest, ",")), **at = chosen;

		while (*at && *at != c)
			at++;
		*at = c;
	}
	return chosen;
}

uint64_t area_end(const struct audit_case *c, enum area_kind area)
{
	return c->sectors[area] + (area ? area_end(c, area - 1) : 0);
}
