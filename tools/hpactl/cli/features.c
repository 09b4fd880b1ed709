// SPDX-License-Identifier: GPL-2.0-only
/* --features, --quirks and --dco, and what a drive's status says of them. */

#include "ata/features.h"
#include "hpactl.h"

#define ERASED_BYTES	(1 << 20)

static unsigned int parse_list(const char *list, unsigned int kind)
{
	unsigned int mask = 0;
	const char *rest = list ? hpa_parse_extras(list, kind, &mask) : NULL;
	char known[HPA_EXTRAS_BYTES];

	if (rest)
		fail(EXIT_USAGE, "there is no %s '%.*s'; choose from %s",
		     kind == HPA_QUIRKS ? "quirk" : "feature", (int)strcspn(rest, ","), rest,
		     hpa_name_extras(kind, known));
	return mask;
}

unsigned int asked_extras(const struct request *request)
{
	return parse_list(request->features, HPA_FEATURE_SETS) |
	       parse_list(request->quirks, HPA_QUIRKS) | (request->dco ? HPA_HAS_DCO : 0);
}

/* The words for a table, each after a space */
const char *extras_options(unsigned int extras)
{
	const char *options = "";
	char list[HPA_EXTRAS_BYTES];

	if (extras & HPA_FEATURE_SETS)
		options = text(" features %s", hpa_name_extras(extras & HPA_FEATURE_SETS, list));
	if (extras & HPA_QUIRKS)
		options = text("%s quirks %s", options, hpa_name_extras(extras & HPA_QUIRKS, list));
	return options;
}

/* A drive that has no extras, or an older module, has none of these keys. */
void read_extras(struct drive *drive)
{
	const char *sanitize;

	drive->extras = 0;
	drive->medium_sectors = drive->native_sectors;
	drive->closed = NULL;
	if (!strstr(drive->status, " features="))
		return;

	hpa_parse_extras(status_value(drive, "features"), HPA_FEATURE_SETS, &drive->extras);
	hpa_parse_extras(status_value(drive, "quirks"), HPA_QUIRKS, &drive->extras);
	drive->medium_sectors = strtoull(status_value(drive, "medium_sectors"), NULL, 10);

	sanitize = status_value(drive, "sanitize");
	if (strcmp(status_value(drive, "erasing"), "none"))
		drive->closed = "erasing";
	else if (!strcmp(sanitize, "failed"))
		drive->closed = "sanitize-failed";
	else if (password_is(drive, "locked"))
		drive->closed = "security-locked";
}

/* Of the Security feature set */
bool password_is(const struct drive *drive, const char *state)
{
	return (drive->extras & HPA_HAS_SECURITY) &&
	       !strcmp(status_value(drive, "password"), state);
}

/* Another image may have been copied over one whose sanitize was stopped. */
void refuse_stale_sanitize(const struct disk *disk, const struct stored *stored, const char *path)
{
	off_t bytes = MIN(disk->bytes, ERASED_BYTES);
	uint32_t pattern = htole32(stored->pattern);

	read_disk(disk, chunk, bytes, 0);
	if (!memcmp(chunk, &pattern, sizeof(pattern)) &&
	    !memcmp(chunk, chunk + sizeof(pattern), bytes - sizeof(pattern)))
		return;
	fail(EXIT_UNSAFE, "'%s' holds an unfinished sanitize, and the disk shows no sign of it.\n"
	     "To have the whole disk erased, give create both --features sanitize and --force;\n"
	     "--read-only erases nothing", path);
}

/*
 * Make a new device end at @sectors, with an overlay. Its user area is about to end at
 * @user_sectors, and nothing is stored unless that is possible too.
 */
void set_overlay(struct drive *drive, uint64_t sectors, uint64_t user_sectors,
		 const struct request *request)
{
	uint64_t old_sectors = drive->native_sectors;
	struct disk mapped;
	const char *cut;

	require_open(drive);
	if (drive->nv_max_sectors < old_sectors)
		fail(EXIT_REFUSED, "'%s' has a hidden area, and under that no overlay can change.\n"
		     "Leave out --dco, and run 'hpactl unhide' first", request->words[1]);
	if (old_sectors < drive->medium_sectors && !request->force)
		fail(EXIT_UNSAFE, "'%s' already has an overlay of %s.\n"
		     "Leave out --dco to keep it, or add --force to move the boundary",
		     request->words[1], human(drive->medium_sectors - old_sectors));

	mapped = open_drive(drive, O_RDONLY);
	cut = user_sectors < old_sectors ? check_cut(&mapped, user_sectors, request->force) : NULL;
	close(mapped.fd);

	if (old_sectors < drive->medium_sectors)
		command(drive, "dco_restore");
	command(drive, text("dco_set %" PRIu64, sectors / drive->block_sectors - 1));
	keep_state_file();
	keep_end();

	if (user_sectors < sectors)
		return;
	if (cut)
		warnx("the overlay cuts %s", cut);
	else if (!drive->read_only)
		move_gpt(drive, old_sectors);
}
