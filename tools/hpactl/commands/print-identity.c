// SPDX-License-Identifier: GPL-2.0-only
/* What create says of a drive that has an identity: which it is, and how it falls short. */

#include "ata/features.h"
#include "base/text.h"
#include "commands/print-identity.h"
#include "drive/mapper.h"
#include "dump/facts.h"
#include "dump/forms.h"
#include "dump/labels.h"
#include "features/identity/like.h"

#define LINE_WIDTH	80

/* The drive announces these only through its SATA port (rule 26). */
static bool is_on_port(const struct label *label, const struct dump *own)
{
	int bit = label->word * 16 + label->bit;

	return bit == 78 * 16 + 6 || (bit == 76 * 16 + 8 && has_bit(own, 83, 10));
}

static void print_left_out(const struct dump *real, const struct dump *own)
{
	int column = 0;

	for (const struct label *label = labels; label->words; label++) {
		if (!has_bit(real, label->word, label->bit) ||
		    hpa_get_words(real->id, label->word, 1) == U16_MAX ||
		    has_bit(own, label->word, label->bit) || is_on_port(label, own))
			continue;
		if (!column)
			column = printf("Left out: %s", label->words);
		else if (column + strlen(label->words) + 3 <= LINE_WIDTH)
			column += printf(", %s", label->words);
		else
			column = printf(",\n  %s", label->words) - 2;
	}
	if (column)
		puts(".");
	if (has_bit(real, 82, 1) && (hpa_get_words(real->id, ATA_ID_DLF, 1) & HAS_PASSWORD))
		puts("The real drive has a password, which no dump shows. This one has none.");
}

static void print_untold(const struct drive *drive, const struct dump *dump)
{
	unsigned int missing = dump->untold & HPA_FEATURE_SETS & ~drive->extras;
	char list[HPA_EXTRAS_BYTES];

	if (!profile_has(drive, HPA_HAS_LBA48))
		missing &= HPA_HAS_DCO | HPA_HAS_SECURITY;
	if (dump->untold & HPA_BASICS)
		printf("The dump does not tell of SET MAX or Address Offset, so those are as in\n"
		       "the profile %s.\n", status_value(drive, "profile"));
	if (missing)
		printf("Nor does it tell of these, which --features can add: %s.\n",
		       hpa_name_extras(missing, list));
}

static void print_size(const struct drive *drive, const struct dump *dump)
{
	uint64_t sectors = hpa_blocks_in(dump->id) * (hpa_block_bytes_in(dump->id) / SECTOR_BYTES);

	if (sectors != drive->medium_sectors && sectors != drive->max_sectors)
		printf("Its size is that of its disk, %" PRIu64 " sectors. The dump has %" PRIu64
		       " (%s).\n", drive->medium_sectors, sectors, human(sectors));
}

void print_identity(const struct drive *drive, const struct identity *identity)
{
	const char *words = identity->dump || identity->is_recalled ?
			    send_message(drive, "identify") : NULL;
	struct dump own = { drive->name };

	if (!words || !read_hex_words(&own, words))
		return;
	printf("Its model is %s, and its serial number %s%s.\n", model_of(&own), serial_of(&own),
	       identity->is_recalled ? ", as its state remembers" : "");
	printf("Its features are: %s.\n", strstr(drive->status, " features=") ?
	       status_value(drive, "features") : "none");
	if (drive->extras & HPA_FROZEN_AT_BOOT)
		printf("It starts frozen; 'hpactl reset %s power' ends that.\n", drive->name);
	if (!identity->dump)
		return;
	print_size(drive, identity->dump);
	print_left_out(identity->dump, &own);
	print_untold(drive, identity->dump);
}
