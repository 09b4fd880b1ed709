// SPDX-License-Identifier: GPL-2.0-only
/* One sentence on what a drive shows. */

#include "base/text.h"
#include "drive/drive.h"
#include "drive/sata-disk.h"
#include "drive/summary.h"

static const char *view(const struct drive *drive)
{
	if (drive->offset && drive->max_sectors > hidden_sectors(drive))
		return "the hidden area, then the user area";
	if (drive->offset)
		return "the hidden area";
	if (overlay_sectors(drive) && drive->max_sectors == drive->native_sectors)
		return hidden_sectors(drive) ? "all but the overlay's area, until a hard reset" :
					       "all but the overlay's area";
	if (!hidden_sectors(drive))
		return "the whole disk";
	if (drive->max_sectors == drive->native_sectors)
		return "the whole disk, until a hard reset";
	if (drive->max_sectors > drive->nv_max_sectors)
		return "the user area and more, until a hard reset";
	return drive->max_sectors < drive->nv_max_sectors ? "the user area, until a hard reset" :
							    "the user area";
}

static const char *why_closed(const struct drive *drive)
{
	if (!strcmp(drive->closed, "erasing"))
		return text("is being erased (%s%% done)", status_value(drive, "erasing"));
	if (!strcmp(drive->closed, "sanitize-failed"))
		return "has failed a sanitize";
	return "is locked by its password";
}

void print_summary(const struct drive *drive)
{
	uint64_t rest = drive->medium_sectors - drive->max_sectors;
	const char *shown = human(drive->max_sectors), *whole = human(drive->medium_sectors);
	const char *but = text("all but %" PRIu64 " sector%s (%s)", rest, rest == 1 ? "" : "s",
			       human(rest));

	printf("%s shows %s: ", sata_path(drive) ?: drive->path, view(drive));
	if (!rest)
		printf("%s.\n", whole);
	else if (!strcmp(shown, whole))
		printf("%s of %s.\n", but, whole);
	else if (strtod(shown, NULL) == strtod(whole, NULL) && rest < drive->max_sectors)
		printf("%s of %s, %s.\n", shown, whole, but);
	else
		printf("%s of %s.\n", shown, whole);
	if (drive->closed)
		printf("It %s, so it fails every read and write.\n", why_closed(drive));
}
