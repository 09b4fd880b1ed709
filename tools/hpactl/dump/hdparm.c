// SPDX-License-Identifier: GPL-2.0-only
/* The text of 'hdparm -I'. */

#include "base/text.h"
#include "dump/facts.h"
#include "dump/forms.h"
#include "dump/labels.h"
#include "dump/lines.h"
#include "dump/versions.h"
#include "features/identity/like.h"

static uint64_t number_after(const char *all, const char *label)
{
	return number_in(value_of(all, label));
}

/* Return the newest standard that it names. */
static unsigned int read_versions(struct dump *dump, const char *all)
{
	const char *used = value_of(all, "Used:") ?: "", *standards = after(all, "Standards:");
	unsigned int newest = MAX(standard_named(used), number_after(all, "Likely used:"));
	char *list = value_of(standards ?: all, "Supported:"), *end;

	hpa_put_word(dump->id, ID_MINOR_VERSION, minor_version_in(used));
	for (unsigned long bit; list && (bit = strtoul(list, &end, 10)) && bit < 15; list = end) {
		set_bit(dump, ATA_ID_MAJOR_VER, bit, true);
		newest = MAX(newest, bit);
	}
	return MAX(newest, number_after(all, "& some of"));
}

static void read_transport(struct dump *dump, const char *value)
{
	static const char * const versions[] = {
		"ATA8-AST", "SATA 1.0a", "SATA II Ext", "Rev 2.5", "Rev 2.6", "Rev 3.0",
	};
	const char *revision;

	if (!value)
		return;
	revision = after(value, "Revision:");
	if (revision) {
		hpa_put_word(dump->id, ID_TRANSPORT_REVISION,
			     after(revision, "D1697") ? 0x21 : strtoul(revision, NULL, 16));
		value = text("%.*s", (int)strcspn(value, ";"), value);
	}
	if (!starts_with(value, "Serial")) {
		set_bit(dump, ID_TRANSPORT, 0, after(value, "ATA8-APT"));
		return;
	}
	hpa_put_word(dump->id, ID_TRANSPORT, SERIAL_TRANSPORT);
	for (size_t bit = 0; bit < ARRAY_SIZE(versions); bit++)
		set_bit(dump, ID_TRANSPORT, bit, after(value, versions[bit]));
}

static void read_sizes(struct dump *dump, const char *all)
{
	struct sizes sizes = {
		number_after(all, "LBA48 user addressable sectors:") ?:
		number_after(all, "LBA user addressable sectors:"),
		number_after(all, "Logical Sector size:"),
		number_after(all, "Physical Sector size:"),
		number_after(all, "Logical Sector-0 offset:"),
	};
	const char *cache = value_of(all, "cache/buffer size =");

	if (!sizes.blocks)
		refuse_cut_short(dump, "the number of addressable sectors");
	set_sizes(dump, sizes);
	if (after(all, "Logical Sector-0 offset:"))
		hpa_add_bits(dump->id, HPA_ID_ALIGNMENT, HPA_WORD_VALID);
	hpa_put_word(dump->id, 21, MIN(number_in(cache), 0x7fff) * 2);
}

/* @value is like "mdma0 mdma1 udma0 *udma1", where the star marks the mode that is selected. */
static void read_modes(struct dump *dump, unsigned int word, const char *kind, const char *value)
{
	hpa_put_word(dump->id, word, 0);
	for (unsigned int mode = 0; mode < 7; mode++) {
		set_bit(dump, word, mode, after(value, text("%s%u", kind, mode)));
		set_bit(dump, word, mode + 8, after(value, text("*%s%u", kind, mode)));
	}
}

static void read_capabilities(struct dump *dump, const char *all)
{
	const char *dma = value_of(all, "DMA:");
	uint64_t depth = number_after(all, "Queue depth:");

	if (depth)
		hpa_put_word(dump->id, ATA_ID_QUEUE_DEPTH, (depth - 1) % 32);
	hpa_put_word(dump->id, ATA_ID_MAX_MULTSECT,
		     0x8000 | (u8)number_after(all, "multiple sector transfer: Max ="));
	if (dma && after(dma, "mdma0")) {
		read_modes(dump, ATA_ID_MWDMA_MODES, "mdma", dma);
		read_modes(dump, ATA_ID_UDMA_MODES, "udma", dma);
	}
}

/* What hdparm has no name for, it shows as "unknown 119[8]" or "reserved 69[4]". */
static void read_feature(struct dump *dump, const char *line)
{
	const struct label *label, *best = NULL;
	const char *best_start = NULL;

	for (label = labels; label->words; label++) {
		const char *start = strstr(line, label->words) ?:
				    strstr(line, text(" %u[%u]", label->word, label->bit));

		if (start && (!best || start < best_start)) {
			best = label;
			best_start = start;
		}
	}
	if (best)
		set_bit(dump, best->word, best->bit, true);
}

static void read_features(struct dump *dump, const char *all)
{
	const char *line = after(all, "Commands/features:");

	for (; line && *line; line = strchr(line, '\n') + 1) {
		const char *words = rest_of_line(line);

		if (after(words, "Security:") || after(words, "Checksum:"))
			break;
		read_feature(dump, words);
	}
	set_bit(dump, 69, 5, after(all, "Deterministic read ZEROs"));
	set_bit(dump, 69, 14, after(all, "Deterministic read"));
}

/* @label follows the time, as in "more than 508min for SECURITY ERASE UNIT". */
static u16 erase_time(const char *all, const char *label)
{
	const char *end = strstr(all, label), *start = end;
	uint64_t units;

	if (!end)
		return 0;
	while (start > all && start[-1] >= '0' && start[-1] <= '9')
		start--;
	units = MIN(number_in(start) / 2, 0x7ffe);
	if (start - all >= 5 && starts_with(start - 5, "than "))
		return units < 0xff ? 0xff : 0xffff;
	return units | (units < 0xff ? 0 : 0x8000);
}

/* Each line of the state is a word, with "not" before it or without. */
static bool holds(const char *section, const char *word)
{
	return after(section, word) && !after(section, text("not %s", word));
}

static void read_security(struct dump *dump, const char *all)
{
	const char *section = after(all, "Security:");

	if (!section || !has_bit(dump, 82, 1))
		return;
	set_security(dump, 1 | (holds(section, "enabled") ? HAS_PASSWORD : 0) |
		     (holds(section, "frozen") ? IS_FROZEN : 0) |
		     (holds(section, "supported: enhanced") ? HAS_ENHANCED_ERASE : 0));
	hpa_put_word(dump->id, ID_MASTER_REVISION, number_after(section, "revision code ="));
	hpa_put_word(dump->id, ID_ERASE_TIME, erase_time(section, "min for SECURITY"));
	hpa_put_word(dump->id, ID_ENHANCED_TIME, erase_time(section, "min for ENHANCED"));
}

/* The checksum is the last line from ATA-5 on. Before that, the modes are near the end. */
static void check_end(const struct dump *dump, const char *all, unsigned int standard)
{
	const char *checksum = value_of(all, "Checksum:");

	if (checksum && starts_with(checksum, "incorrect"))
		refuse_dump(dump, "hdparm found that the IDENTIFY data fails its checksum");
	if (!checksum && !after(all, "Integrity word") && (standard > 4 || !after(all, "PIO:")))
		refuse_cut_short(dump, "hdparm's last line, 'Checksum: correct'");
}

bool read_hdparm(struct dump *dump, const char *all)
{
	const char *start = after(all, "Model Number:");

	if (!start)
		return false;
	if (count_of(all, "Model Number:") > 1)
		refuse_dump(dump, "it holds two drives or more, or one drive twice; keep one");
	if (after(all, "ATAPI CD-ROM"))
		refuse_dump(dump, "it is of a CD drive, and not of a disk");

	start_facts(dump, rest_of_line(start), value_of(start, "Serial Number:"),
		    value_of(start, "Firmware Revision:"));
	check_end(dump, start, read_versions(dump, start));
	read_transport(dump, value_of(start, "Transport:"));
	read_sizes(dump, start);
	set_form_factor(dump, value_of(start, "Form Factor:"));
	set_rotation(dump, value_of(start, "Nominal Media Rotation Rate:"));
	read_capabilities(dump, start);
	read_features(dump, start);
	read_security(dump, start);
	/* Whoever has taken the name out may have left the feature's line. */
	set_wwn(dump, value_of(start, "WWN Device Identifier:") ?:
		      value_of(start, "64-bit World wide name"));
	finish_facts(dump);
	return true;
}
