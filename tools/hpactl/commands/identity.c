// SPDX-License-Identifier: GPL-2.0-only
/* Which drive create is to make. */

#include <ctype.h>

#include "ata/features.h"
#include "base/text.h"
#include "cli/features.h"
#include "commands/identity.h"
#include "dump/facts.h"
#include "dump/lines.h"
#include "features/identity/like.h"

/* A drive that asks only for the others is stored as it has always been. */
#define KEPT_FEATURES	(HPA_HAS_SMART | HPA_HAS_TRIM | HPA_HAS_CRYPTO)

static const char *checked_name(const char *name, const char *option, size_t most)
{
	size_t length;

	if (!name)
		return NULL;
	for (length = strlen(name); length && name[length - 1] == ' ';)
		length--;
	for (const char *c = name; *c; c++)
		if (!isascii(*c) || !isprint(*c))
			length = 0;
	if (!length || length > most)
		fail(EXIT_USAGE, "--%s takes 1 to %zu ASCII characters, and not '%s'", option, most,
		     name);
	return text("%.*s", (int)length, name);
}

/* As any of the tools print it */
static const char *checked_wwn(const char *value)
{
	static const char * const prefixes[] = { "wwn-", "naa.", "0x" };
	const char *digits;

	if (!value)
		return NULL;
	digits = replace(replace(value, ' ', ""), ':', "");
	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++)
		if (!strncasecmp(digits, prefixes[i], strlen(prefixes[i])))
			digits += strlen(prefixes[i]);
	if ((strlen(digits) != 16 && strlen(digits) != 7) || *digits == '0' ||
	    digits[strspn(digits, "0123456789abcdefABCDEF")])
		fail(EXIT_USAGE, "--wwn takes 16 hex digits, such as 5000cca01234abcd, or the\n"
		     "first 7. The first is not 0. '%s' is no such name", value);
	return digits;
}

/* The kernel refuses one that is unknown. */
static const struct hpa_profile *profile_of(const struct identity *identity)
{
	return hpa_find_profile(identity->profile ?: "") ?: hpa_profiles;
}

static void take_dump(struct identity *identity, const char *path)
{
	struct dump *dump = resize(NULL, 1, sizeof(*dump));
	size_t bytes;
	const char *data = read_small_file(path, &bytes);

	*dump = parse_dump(data, bytes, path);
	assume_features(dump, profile_of(identity)->features | HPA_HAS_SET_MAX);
	identity->dump = dump;
	identity->like = dump->id;
	identity->block_sectors = hpa_block_bytes_in(dump->id) / SECTOR_BYTES;
	if (!identity->wwn && dump->wwn_maker)
		identity->wwn = text("%07x", dump->wwn_maker);
}

struct identity asked_identity(const struct request *request)
{
	struct identity identity = {
		.profile = request->profile,
		.model = checked_name(request->model, "model", ATA_ID_PROD_LEN),
		.serial = checked_name(request->serial, "serial", ATA_ID_SERNO_LEN),
		.firmware = checked_name(request->firmware, "firmware", ATA_ID_FW_REV_LEN),
		.wwn = checked_wwn(request->wwn),
		.feature_sets = asked_features(request),
		.is_dropped = request->like && !strcmp(request->like, "none"),
	};

	if (request->like && !identity.is_dropped)
		take_dump(&identity, request->like);
	identity.is_kept = identity.like || identity.model || identity.serial ||
			   identity.firmware || identity.wwn ||
			   (identity.feature_sets & KEPT_FEATURES);
	return identity;
}

/* NULL if it is empty */
static const char *stored_name(const char *field, int bytes)
{
	return *field ? text("%.*s", bytes, field) : NULL;
}

#define STORED(field) stored_name(field, sizeof(field))

/* The disk may be anybody's, so nothing from it reaches the table unchecked. */
static void check_stored(const struct hpa_identity *stored, const char *path)
{
	bool is_like = stored->flags & HPA_IDENTITY_IS_LIKE;

	if (stored->block_shift > 3 || (le32toh(stored->feature_sets) & ~HPA_FEATURE_SETS) ||
	    !hpa_find_profile(STORED(stored->profile) ?: "") ||
	    (is_like && hpa_check_like(stored->like)))
		fail(EXIT_REFUSED, "'%s' remembers a drive that this hpactl cannot make.\n"
		     "Use a newer hpactl, or forget that identity with '--like none'", path);
}

/* An option replaces what it names. A new dump replaces all but a serial number that it lacks. */
void recall_identity(struct identity *identity, const struct hpa_identity *stored,
		     const char *path)
{
	const struct dump *dump = identity->dump;
	uint64_t wwn = le64toh(stored->wwn);

	if (!(stored->flags & HPA_IDENTITY_STORED) || identity->is_dropped)
		return;
	if (dump) {
		if (!identity->serial && !*serial_of(dump) &&
		    !memcmp(dump->id + 2 * ATA_ID_PROD, stored->like + 2 * ATA_ID_PROD,
			    ATA_ID_PROD_LEN))
			identity->serial = STORED(stored->serial);
		return;
	}

	check_stored(stored, path);
	identity->is_kept = true;
	identity->is_recalled = true;
	if (stored->flags & HPA_IDENTITY_IS_LIKE)
		identity->like = memcpy(resize(NULL, 1, sizeof(stored->like)), stored->like,
					sizeof(stored->like));

	/* One of NAA 3 was made from the serial number, and follows a new one. */
	if (identity->serial && wwn >> 60 == 3)
		wwn = LOCAL_MAKER;
	if (!identity->wwn && (wwn >> 60 || wwn == LOCAL_MAKER))
		identity->wwn = text("%" PRIx64, wwn);
	identity->profile = identity->profile ?: STORED(stored->profile);
	identity->model = identity->model ?: STORED(stored->model);
	identity->serial = identity->serial ?: STORED(stored->serial);
	identity->firmware = identity->firmware ?: STORED(stored->firmware);
	identity->feature_sets = identity->feature_sets ?: le32toh(stored->feature_sets);
	identity->block_sectors = 1 << stored->block_shift;
}

/* All that the drive will have, if its table names @extras */
unsigned int features_of(const struct identity *identity, unsigned int extras)
{
	return identity->like ? hpa_features_like(identity->like, profile_of(identity), extras) :
				hpa_add_extras(profile_of(identity), extras);
}

/* The feature sets and quirks that the table has to name */
unsigned int extras_of(const struct identity *identity)
{
	const u8 *like = identity->like;
	bool frozen = like && (hpa_features_in(like) & HPA_HAS_SECURITY) &&
		      (hpa_get_words(like, ATA_ID_DLF, 1) & IS_FROZEN);

	return identity->feature_sets | (frozen ? HPA_FROZEN_AT_BOOT : 0);
}

static const char *name_option(const char *option, const char *name)
{
	const char *words = text(" %s ", option);

	for (const char *c = name ?: ""; *c; c++)
		words = text(isascii(*c) && isgraph(*c) && *c != '\\' ? "%s%c" : "%s\\x%02x", words,
			     (u8)*c);
	return name ? words : "";
}

/* The words for a table, each after a space. If it @stores, the metadata follows them. */
const char *identity_options(const struct identity *identity, bool stores)
{
	const char *keeping = identity->is_kept ? "store" : identity->is_dropped ? "forget" : NULL;

	return text("%s%s%s%s%s%s%s", name_option("profile", identity->profile),
		    name_option("model", identity->model), name_option("serial", identity->serial),
		    name_option("firmware", identity->firmware), name_option("wwn", identity->wwn),
		    name_option("identity", stores ? keeping : NULL), like_option(identity->like));
}
