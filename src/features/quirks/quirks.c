// SPDX-License-Identifier: GPL-2.0-only
/* Which feature sets and quirks go together, and the freeze of a BIOS (rules 30 and 48). */

#include "ata/features.h"
#include "features/quirks/quirks.h"

static const struct extra {
	unsigned int bit;
	unsigned int needs;		/* any of these */
	const char *if_lacking;
	unsigned int excludes;
	const char *if_combined;
} known[] = {
	{ HPA_HAS_AMAC, HPA_HAS_LBA48, "amac cannot go with a 28-bit profile",
	  HPA_HAS_DCO, "amac cannot go with dco, which it replaces" },
	{ HPA_HAS_SANITIZE, HPA_HAS_LBA48, "sanitize cannot go with a 28-bit profile" },
	{ HPA_HAS_TRIM, HPA_HAS_LBA48, "trim cannot go with a 28-bit profile" },
	{ HPA_NATIVE_MAX_IS_COUNT, .excludes = HPA_NATIVE_MAX_ABORTS,
	  .if_combined = "native-max-is-count cannot go with native-max-aborts" },
	{ HPA_ERASE_SKIPS_HIDDEN,
	  HPA_CAN_ERASE, "erase-skips-hidden needs the feature security or sanitize",
	  HPA_ERASE_DOES_NOTHING, "erase-skips-hidden cannot go with erase-does-nothing" },
	{ HPA_ERASE_DOES_NOTHING,
	  HPA_CAN_ERASE, "erase-does-nothing needs the feature security or sanitize" },
	{ HPA_FROZEN_AT_BOOT,
	  HPA_CAN_FREEZE, "frozen-at-boot needs the feature dco, security or sanitize" },
	{ HPA_EMPTY_MASTER_PASSWORD,
	  HPA_HAS_SECURITY, "empty-master-password needs the feature security" },
	{ HPA_SECOND_SET_IDNF,
	  HPA_HAS_SET_MAX, "second-set-idnf needs SET MAX, which this drive lacks" },
	{ HPA_ERASE_FAILS,
	  HPA_CAN_ERASE, "erase-fails needs the feature security or sanitize",
	  HPA_ERASE_DOES_NOTHING, "erase-fails cannot go with erase-does-nothing" },
	{ HPA_ERASE_SKIPS_SOME,
	  HPA_CAN_ERASE, "erase-skips-some needs the feature security or sanitize",
	  HPA_ERASE_DOES_NOTHING, "erase-skips-some cannot go with erase-does-nothing" },
	{ HPA_STALE_CACHE,
	  HPA_CAN_ERASE, "stale-cache needs the feature security or sanitize" },
	{ HPA_NO_PASSTHROUGH, .excludes = HPA_ZERO_REGISTERS,
	  .if_combined = "no-passthrough cannot go with zero-registers" },
};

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

/* No BIOS could freeze what is locked, or what a sanitize still has. */
void hpa_freeze_at_boot(struct hpa_drive *drive)
{
	unsigned int sets = drive->spec.features & HPA_CAN_FREEZE;

	if (drive->state.locked)
		sets &= ~HPA_HAS_SECURITY;
	if (hpa_has(drive, HPA_FROZEN_AT_BOOT) && !hpa_is_erasing(drive) &&
	    drive->state.nv.sanitize.stage != HPA_SANITIZE_FAILED)
		drive->state.boot_frozen = sets;
}
