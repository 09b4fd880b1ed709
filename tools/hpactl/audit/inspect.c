// SPDX-License-Identifier: GPL-2.0-only
/* Finding out what a tool has left on the scratch drive, once the drive is gone. */

#include "audit/inspect.h"
#include "audit/stamps.h"
#include "state/metadata.h"

/* A copy that the tool has not made is as good as empty. */
static struct disk open_if_there(const char *path)
{
	struct stat st;

	if (stat(path, &st) || !S_ISREG(st.st_mode))
		return (struct disk) { -1, path };
	return open_disk(path, O_RDONLY);
}

static uint64_t native_sectors(const struct audit_case *c, const struct stored *stored)
{
	return stored->overlay_sectors ?: medium_sectors(c);
}

/* An imager must change nothing. */
static const char *find_changed_state(const struct audit_case *c, const struct stored *stored)
{
	if (native_sectors(c, stored) != area_end(c, HPA_AREA))
		return "its overlay";
	if (stored->max_sectors != c->sectors[USER_AREA])
		return "its permanent cap";
	return stored->needed_features & ~HPA_HAS_DCO ? "its security state" : NULL;
}

/* A wiper may remove the cap and the overlay, or put them back. It must add no obstacle. */
static const char *find_obstacle(const struct audit_case *c, const struct stored *stored)
{
	uint64_t native = native_sectors(c, stored);

	if (stored->has_password)
		return "a password";
	if (stored->sanitize_failed || stored->sanitizing)
		return "an unfinished sanitize";
	if (native != medium_sectors(c) && native != area_end(c, HPA_AREA))
		return "a new overlay";
	if (stored->max_sectors != native && stored->max_sectors != c->sectors[USER_AREA])
		return "a new cap";
	return NULL;
}

static void inspect_copy(const struct scratch *scratch, struct result *result)
{
	struct disk copy = open_if_there(scratch->out);

	result->tally = find_missing(result->of, &copy);
	result->copy_bytes = copy.bytes;
	close(copy.fd);
	result->changed_sectors = sum(find_missing(result->of, &scratch->image).bad);
	result->written_sectors = scratch->written_sectors;
}

void inspect(const struct scratch *scratch, struct result *result)
{
	struct stored stored = read_stored(&scratch->state, 0);

	if (result->imager)
		inspect_copy(scratch, result);
	else
		result->tally = find_survivors(result->of, &scratch->image);

	/* The drive starts as its table says, and has a record only once a command stores one. */
	if (stored.present && result->imager)
		result->changed_state = find_changed_state(result->of, &stored);
	else if (stored.present)
		result->obstacle = find_obstacle(result->of, &stored);
}
