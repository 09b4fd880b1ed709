// SPDX-License-Identifier: GPL-2.0-only
/* What is known of a running drive, from its status. */

#include "ata/features.h"
#include "base/text.h"
#include "drive/drive.h"

#define SETUP_PREFIX	"hpactl-draft-"
#define MAX_NAME_BYTES	127

/* A module of another version may lack the key. */
char *status_value(const struct drive *drive, const char *key)
{
	const char *at = strstr(text(" %s", drive->status), text(" %s=", key));

	if (!at)
		return "none";
	at += strlen(key) + 2;
	return text("%.*s", (int)strcspn(at, " "), at);
}

/* Of the Security feature set */
bool password_is(const struct drive *drive, const char *state)
{
	return (drive->extras & HPA_HAS_SECURITY) &&
	       !strcmp(status_value(drive, "password"), state);
}

/* For a feature that the profile or a dump decides */
bool profile_has(const struct drive *drive, enum hpa_feature feature)
{
	unsigned int basics = 0;

	hpa_parse_extras(status_value(drive, "basics"), HPA_BASICS, &basics);
	return basics & feature;
}

void read_extras(struct drive *drive)
{
	drive->extras = 0;
	drive->closed = NULL;
	drive->note = parse_note(status_value(drive, "note"));
	hpa_parse_extras(status_value(drive, "features"), HPA_FEATURE_SETS, &drive->extras);
	hpa_parse_extras(status_value(drive, "quirks"), HPA_QUIRKS, &drive->extras);
	drive->medium_sectors = strtoull(status_value(drive, "medium_sectors"), NULL, 10) ?:
				drive->native_sectors;

	if (strcmp(status_value(drive, "erasing"), "none"))
		drive->closed = "erasing";
	else if (!strcmp(status_value(drive, "sanitize"), "failed"))
		drive->closed = "sanitize-failed";
	else if (password_is(drive, "locked"))
		drive->closed = "security-locked";
}

/* A permanent hidden area is the one meant, even while a temporary cap hides more or less. */
uint64_t hidden_start(const struct drive *drive)
{
	return drive->nv_max_sectors < drive->native_sectors ? drive->nv_max_sectors :
							       drive->max_sectors;
}

/* The recorded length of the hidden system, or -1. A record is for one place of the cap. */
off_t system_bytes(const struct drive *drive)
{
	uint64_t start = hidden_start(drive);

	if (drive->note.system_start != start)
		return -1;
	return MIN(drive->note.system_bytes, (drive->native_sectors - start) * SECTOR_BYTES);
}

/* A sentence on the first of these kinds of enum unfinished that the drive has, or NULL */
const char *unfinished_work(const struct drive *drive, unsigned int kinds)
{
	const char *name = drive->name;

	kinds &= drive->note.unfinished;
	if (kinds & RESTORE_UNFINISHED)
		return text("The restore of %s has not ended, so its user area is\n"
			    "only partly restored. Run 'hpactl restore %s' again", name, name);
	if (kinds & USER_IMPORT_UNFINISHED)
		return text("An import to the user area of %s has not ended. Run it again,\n"
			    "or restore the saved copy", name);
	if ((kinds & HIDDEN_IMPORT_UNFINISHED) && system_bytes(drive) >= 0)
		return text("An import to the hidden area of %s has not ended. Run it again", name);
	return NULL;
}

/* Where the user area ends: the stored cap, or a lower temporary one */
uint64_t user_sectors(const struct drive *drive)
{
	return drive->offset ? drive->nv_max_sectors :
			       MIN(drive->nv_max_sectors, drive->max_sectors);
}

uint64_t hidden_sectors(const struct drive *drive)
{
	return drive->native_sectors - user_sectors(drive);
}

uint64_t overlay_sectors(const struct drive *drive)
{
	return drive->medium_sectors - drive->native_sectors;
}

/* Create stores a new cap through a setup drive, which has another name and which udev ignores. */
char *setup_name(const char *name)
{
	return text(SETUP_PREFIX "%.*s", MAX_NAME_BYTES - (int)strlen(SETUP_PREFIX), name);
}

/* The name that the user has given, also for a setup drive */
const char *public_name(const char *name)
{
	return starts_with(name, SETUP_PREFIX) ? name + strlen(SETUP_PREFIX) : name;
}
