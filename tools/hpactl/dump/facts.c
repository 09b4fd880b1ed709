// SPDX-License-Identifier: GPL-2.0-only
/* Turning what a text says of a drive into IDENTIFY data. */

#include <ctype.h>

#include "ata/features.h"
#include "base/text.h"
#include "dump/facts.h"
#include "dump/lines.h"
#include "features/identity/like.h"

/* A fixed disk with LBA, DMA and the usual timings, whose words of features are valid */
static const u16 usual_words[][2] = {
	{ 0, 0x0040 }, { 47, 0x8010 }, { 49, 0x2f00 }, { 50, 0x4000 }, { 53, 0x0007 },
	{ 63, 0x0007 }, { 64, 0x0003 }, { 65, 120 }, { 66, 120 }, { 67, 120 }, { 68, 120 },
	{ 83, 0x4000 }, { 84, 0x4000 }, { 88, 0x203f }, { 106, 0x4000 },
};

/* "--", "[No Information Found]" and "<removed>" are nobody's name. */
static bool is_blanked(const char *name)
{
	bool has_letters = false;

	for (const char *c = name; *c; c++)
		has_letters |= isalnum(*c) && toupper(*c) != 'X';
	return !has_letters || strchr("[<(", *name);
}

static void set_name(struct dump *dump, unsigned int word, size_t bytes, const char *name,
		     const char *what)
{
	name = !name || is_blanked(name) ? "" : name;
	if (strlen(name) > bytes)
		refuse_dump(dump, text("its %s, '%.60s', is longer than ATA's %zu characters", what,
				       name, bytes));
	for (size_t i = 0; i < bytes; i++)
		dump->id[2 * word + (i ^ 1)] = *name ? *name++ : ' ';
}

/* Any of the names may be NULL. */
void start_facts(struct dump *dump, const char *model, const char *serial, const char *firmware)
{
	for (size_t i = 0; i < ARRAY_SIZE(usual_words); i++)
		hpa_put_word(dump->id, usual_words[i][0], usual_words[i][1]);
	set_name(dump, ATA_ID_PROD, ATA_ID_PROD_LEN, model, "model");
	set_name(dump, ATA_ID_SERNO, ATA_ID_SERNO_LEN, serial, "serial number");
	set_name(dump, ATA_ID_FW_REV, ATA_ID_FW_REV_LEN, firmware, "firmware");
}

void set_bit(struct dump *dump, unsigned int word, unsigned int bit, bool on)
{
	u16 others = hpa_get_words(dump->id, word, 1) & ~BIT(bit);

	hpa_put_word(dump->id, word, others | on << bit);
}

bool has_bit(const struct dump *dump, unsigned int word, unsigned int bit)
{
	return hpa_get_words(dump->id, word, 1) & BIT(bit);
}

static bool is_sector_size(uint64_t bytes)
{
	return bytes >= SECTOR_BYTES && bytes <= 65536 && !(bytes & (bytes - 1));
}

/* Sizes that are 0 are the usual ones. */
void set_sizes(struct dump *dump, struct sizes sizes)
{
	uint64_t logical = sizes.block_bytes ?: SECTOR_BYTES;
	uint64_t physical = sizes.physical_bytes ?: logical;

	if (!is_sector_size(logical) || !is_sector_size(physical) || physical < logical)
		refuse_dump(dump, text("no drive has sectors of %" PRIu64 " bytes logical and %"
				       PRIu64 " physical", logical, physical));
	if (sizes.blocks > HPA_LBA28_MAX)
		set_bit(dump, 83, 10, true);
	hpa_put_words(dump->id, ATA_ID_LBA_CAPACITY, 2, MIN(sizes.blocks, HPA_LBA28_MAX));
	hpa_put_words(dump->id, ATA_ID_LBA_CAPACITY_2, 4, sizes.blocks);

	if (logical > SECTOR_BYTES) {
		set_bit(dump, ATA_ID_SECTOR_SIZE, 12, true);
		hpa_put_words(dump->id, ATA_ID_LOGICAL_SECTOR_SIZE, 2, logical / 2);
	}
	if (physical > logical) {
		hpa_add_bits(dump->id, ATA_ID_SECTOR_SIZE, BIT(13) | (ffs(physical / logical) - 1));
		hpa_put_word(dump->id, HPA_ID_ALIGNMENT,
			     HPA_WORD_VALID | sizes.offset_bytes % physical / logical);
	}
}

/* @value is NULL, or hex digits with perhaps spaces between them. Any part may be blanked. */
void set_wwn(struct dump *dump, const char *value)
{
	const int maker_digits = (64 - HPA_WWN_UNIT_BITS) / 4;
	uint64_t wwn = 0;
	int digits = 0;

	if (!value)
		return;
	for (; digits < 16 && (isxdigit(*value) || *value == ' '); value++)
		if (*value != ' ')
			wwn |= strtoull(text("%c", *value), NULL, 16) << (60 - 4 * digits++);

	if (digits < 16) {
		dump->wwn_maker = digits >= maker_digits && wwn >> 60 ? wwn >> HPA_WWN_UNIT_BITS :
									LOCAL_MAKER;
		return;
	}
	for (int i = 0; i < 4; i++)
		hpa_put_word(dump->id, ATA_ID_WWN + i, wwn >> (48 - 16 * i));
	set_bit(dump, 84, 8, true);
}

void set_rotation(struct dump *dump, const char *value)
{
	if (value)
		hpa_put_word(dump->id, ID_ROTATION, after(value, "Solid State") ?
			     SOLID_STATE : MIN(number_in(value), U16_MAX - 1));
}

void set_form_factor(struct dump *dump, const char *value)
{
	static const struct {
		const char *start;
		u16 code;
	} forms[] = {
		{ "5.25", 1 }, { "3.5", 2 }, { "2.5", 3 }, { "1.8", 4 }, { "<", 5 }, { "less", 5 },
		{ "mSATA", 6 }, { "M.2", 7 }, { "MicroSSD", 8 }, { "CFast", 9 },
	};
	const char *code = value ? after(value, "0x") : NULL;

	if (code)
		hpa_put_word(dump->id, ID_FORM_FACTOR, strtoul(code, NULL, 16));
	for (size_t i = 0; value && i < ARRAY_SIZE(forms); i++)
		if (starts_with(value, forms[i].start))
			hpa_put_word(dump->id, ID_FORM_FACTOR, forms[i].code);
}

/* @state is word 128. */
void set_security(struct dump *dump, uint16_t state)
{
	set_bit(dump, 82, 1, state & 1);
	hpa_put_word(dump->id, ATA_ID_DLF, state);
	dump->untold &= ~HPA_HAS_SECURITY;
}

/*
 * smartctl names few features. Take the drive to have those that all of its age have. The
 * caller may then correct that.
 */
void guess_the_rest(struct dump *dump)
{
	bool is_sata = hpa_get_words(dump->id, ID_TRANSPORT, 1) >> 12 == SERIAL_TRANSPORT >> 12;
	bool from_ata_7 = hpa_get_words(dump->id, ATA_ID_MAJOR_VER, 1) >> 7;
	bool lba48 = has_bit(dump, 83, 10) || is_sata || from_ata_7, smart = has_bit(dump, 82, 0);

	dump->untold = (HPA_BASICS | HPA_FEATURE_SETS) & ~(HPA_HAS_LBA48 | HPA_HAS_SMART);
	hpa_add_bits(dump->id, 82, BIT(3) | BIT(5) | BIT(6));	/* power modes, and the caches */
	hpa_add_bits(dump->id, 83, BIT(12));			/* FLUSH CACHE */
	hpa_add_bits(dump->id, 84, smart ? BIT(0) | BIT(1) : 0);	/* its two logs */
	if (!lba48)
		return;
	hpa_add_bits(dump->id, 83, BIT(10) | BIT(13));		/* and FLUSH CACHE EXT */
	hpa_add_bits(dump->id, 84, BIT(5) | BIT(6));		/* READ LOG EXT, and FUA */
	set_bit(dump, 119, 2, smart);				/* WRITE UNCORRECTABLE EXT */
	if (!is_sata)
		return;
	hpa_put_word(dump->id, ATA_ID_QUEUE_DEPTH, 31);
	set_bit(dump, 76, 8, true);				/* NCQ */
	set_bit(dump, 78, 6, true);				/* settings are preserved */
}

/* Of the basics that the dump does not tell, give the drive these. */
void assume_features(struct dump *dump, unsigned int features)
{
	features &= dump->untold;
	if (!(features & HPA_BASICS))
		return;
	set_bit(dump, 82, 10, features & HPA_HAS_SET_MAX);
	set_bit(dump, 83, 7, features & HPA_HAS_OFFSET);
	set_bit(dump, 83, 8, features & HPA_HAS_SET_MAX_SECURITY);
	finish_facts(dump);
}

/* What is supported counts as enabled. The target knows which of those bits follow its state. */
void finish_facts(struct dump *dump)
{
	static const u8 pairs[][2] = {
		{ 78, 79 }, { 82, 85 }, { 83, 86 }, { 84, 87 }, { 119, 120 },
	};
	bool has_119 = hpa_get_words(dump->id, 119, 1);

	set_bit(dump, 119, 14, has_119);
	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		hpa_put_word(dump->id, pairs[i][1], hpa_get_words(dump->id, pairs[i][0], 1));
	set_bit(dump, 86, 14, false);
	set_bit(dump, 86, 15, has_119);
	hpa_put_checksum(dump->id);
}
