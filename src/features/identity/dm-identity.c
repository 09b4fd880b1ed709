// SPDX-License-Identifier: GPL-2.0-only
/* The table's options that say which drive this is (rules 50 to 52). */

#include <linux/ctype.h>
#include <linux/string_helpers.h>

#include "ata/commands.h"
#include "ata/features.h"
#include "features/identity/like.h"
#include "features/parts.h"
#include "target/compat.h"
#include "target/table.h"

#define MAKER_DIGITS	7

/* No other way to write a space survives "dmsetup table | dmsetup load". */
static bool copy_name(char *to, char *from, size_t size)
{
	const char *c;
	int length;

	for (c = strchr(from, '\\'); c; c = strchr(c + 1, '\\'))
		if (!(c[1] == 'x' && isxdigit(c[2]) && isxdigit(c[3])) && !strstarts(c, "\\040"))
			return false;

	length = string_unescape_inplace(from, UNESCAPE_HEX | UNESCAPE_OCTAL);
	for (c = from; c < from + length; c++)
		if (!isascii(*c) || !isprint(*c))
			return false;
	while (length && from[length - 1] == ' ')
		from[--length] = 0;
	return strscpy(to, from, size) > 0;
}

static int emit_name(const char *name, char *to, size_t size)
{
	int length = scnprintf(to, size, " ");

	for (; *name; name++)
		length += scnprintf(to + length, size - length,
				    *name == ' ' || *name == '\\' ? "\\x%02x" : "%c", *name);
	return length;
}

static int parse_model(struct hpa_table *table, char **values)
{
	struct hpa_spec *spec = &table->drive.spec;

	if (!copy_name(spec->model, values[0], sizeof(spec->model)))
		return hpa_refuse(table, "model takes up to 40 ASCII characters; space is \\x20");
	return 0;
}

static int parse_serial(struct hpa_table *table, char **values)
{
	struct hpa_spec *spec = &table->drive.spec;

	if (!copy_name(spec->serial, values[0], sizeof(spec->serial)))
		return hpa_refuse(table, "serial takes up to 20 ASCII characters; space is \\x20");
	return 0;
}

static int parse_firmware(struct hpa_table *table, char **values)
{
	struct hpa_spec *spec = &table->drive.spec;

	if (!copy_name(spec->firmware, values[0], sizeof(spec->firmware)))
		return hpa_refuse(table, "firmware takes up to 8 ASCII characters; space is \\x20");
	return 0;
}

static int parse_wwn(struct hpa_table *table, char **values)
{
	const char *digits = values[0] + (strncasecmp(values[0], "0x", 2) ? 0 : 2);

	if ((strlen(digits) != 16 && strlen(digits) != MAKER_DIGITS) || !isxdigit(*digits) ||
	    *digits == '0' || kstrtou64(digits, 16, &table->wwn))
		return hpa_refuse(table, "wwn takes 16 hex digits or the first 7, not from 0");
	return 0;
}

static int parse_like(struct hpa_table *table, char **values)
{
	const char *why;
	unsigned int i;

	if (strlen(values[0]) != 2 * ATA_SECT_SIZE ||
	    hex2bin(table->like, values[0], ATA_SECT_SIZE))
		return hpa_refuse(table, "like takes 256 words of 4 hex digits, without spaces");
	for (i = 0; i < ATA_SECT_SIZE; i += 2)
		swap(table->like[i], table->like[i + 1]);

	why = hpa_check_like(table->like);
	table->drive.spec.like = table->like;
	return why ? hpa_refuse(table, why) : 0;
}

static int parse_identity(struct hpa_table *table, char **values)
{
	if (!strcasecmp(values[0], "store"))
		table->metadata.keeping = HPA_STORE_IDENTITY;
	else if (!strcasecmp(values[0], "forget"))
		table->metadata.keeping = HPA_FORGET_IDENTITY;
	else
		return hpa_refuse(table, "identity is neither store nor forget");
	return 0;
}

static int emit_model(const struct hpa_table *table, char *to, size_t size)
{
	return emit_name(table->drive.spec.model, to, size);
}

static int emit_serial(const struct hpa_table *table, char *to, size_t size)
{
	return emit_name(table->drive.spec.serial, to, size);
}

static int emit_firmware(const struct hpa_table *table, char *to, size_t size)
{
	return emit_name(table->drive.spec.firmware, to, size);
}

static int emit_wwn(const struct hpa_table *table, char *to, size_t size)
{
	return scnprintf(to, size, " %llx", table->wwn);
}

static int emit_like(const struct hpa_table *table, char *to, size_t size)
{
	int word, length = scnprintf(to, size, " ");

	for (word = 0; word < ATA_ID_WORDS; word++)
		length += scnprintf(to + length, size - length, "%04llx",
				    hpa_get_words(table->like, word, 1));
	return length;
}

static int emit_identity(const struct hpa_table *table, char *to, size_t size)
{
	return scnprintf(to, size, " %s",
			 table->metadata.keeping == HPA_STORE_IDENTITY ? "store" : "forget");
}

static const struct hpa_option options[] = {
	HPA_OPTION(model, 1),
	HPA_OPTION(serial, 1),
	HPA_OPTION(firmware, 1),
	HPA_OPTION(wwn, 1),
	HPA_OPTION(identity, 1),
	HPA_OPTION(like, 1),
	{ }
};

/* The logical block stays that of the backing device. */
static void take_physical_sector(struct hpa_spec *spec)
{
	u32 blocks = hpa_physical_bytes_in(spec->like) >> (SECTOR_SHIFT + spec->block_shift) ?: 1;
	u16 alignment = hpa_get_words(spec->like, HPA_ID_ALIGNMENT, 1);

	spec->physical_shift = ilog2(blocks);
	spec->physical_offset = alignment == U16_MAX ? 0 : alignment & (blocks - 1);
}

static void describe(struct hpa_table *table)
{
	struct hpa_spec *spec = &table->drive.spec;
	const u8 *like = spec->like;

	if (!like)
		return;
	spec->features = hpa_features_like(like, spec->profile, hpa_table_extras(table));
	spec->added = spec->features & HPA_FEATURE_SETS & ~hpa_features_in(like);
	/* A real drive with 48-bit commands has logs (rule 60). */
	if (spec->features & HPA_HAS_LBA48)
		spec->features |= HPA_HAS_LOGS;

	if (!*spec->model)
		hpa_get_name(like, ATA_ID_PROD, ATA_ID_PROD_LEN, spec->model);
	if (!*spec->serial)
		hpa_get_name(like, ATA_ID_SERNO, ATA_ID_SERNO_LEN, spec->serial);
	if (!*spec->firmware)
		hpa_get_name(like, ATA_ID_FW_REV, ATA_ID_FW_REV_LEN, spec->firmware);
	take_physical_sector(spec);
}

/* The serial number is known by now. */
static int attach(struct hpa_table *table)
{
	struct hpa_spec *spec = &table->drive.spec;

	if (table->metadata.keeping && !table->metadata.dev)
		return hpa_refuse(table, "identity needs the option metadata");

	if (table->wwn > U32_MAX)
		spec->wwn = table->wwn;
	else if (!table->wwn && spec->like)
		spec->wwn = hpa_wwn_in(spec->like);
	else if (table->wwn || spec->profile->has_wwn)
		spec->wwn = hpa_make_wwn(table->wwn, spec->serial);

	if (table->metadata.keeping == HPA_STORE_IDENTITY)
		hpa_encode_identity(spec, table->extras & HPA_FEATURE_SETS,
				    &table->metadata.identity);
	return 0;
}

/* A real drive's physical sector, where it is larger than the backing device's */
static void io_hints(const struct hpa_table *table, struct queue_limits *limits)
{
	const struct hpa_spec *spec = &table->drive.spec;
	unsigned int bytes = hpa_block_bytes(&table->drive) << spec->physical_shift;

	if (!spec->like)
		return;
	limits->physical_block_size = max(limits->physical_block_size, bytes);
	limits->io_min = max(limits->io_min, bytes);
}

const struct hpa_part hpa_identity_part = {
	.rules		= &hpa_identity_rules,
	.options	= options,
	.describe	= describe,
	.attach		= attach,
	.io_hints	= io_hints,
};
