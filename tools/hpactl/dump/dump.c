// SPDX-License-Identifier: GPL-2.0-only
/* Finding out what kind of dump a file holds, and that it is of one ATA disk. */

#include "base/text.h"
#include "dump/dump.h"
#include "dump/forms.h"
#include "dump/lines.h"
#include "features/identity/like.h"

_Noreturn void refuse_dump(const struct dump *dump, const char *why)
{
	fail(EXIT_USAGE, "cannot use the dump '%s': %s", dump->path, why);
}

_Noreturn void refuse_cut_short(const struct dump *dump, const char *missing)
{
	refuse_dump(dump, text("it is cut short, and lacks %s", missing));
}

static char *name_at(const struct dump *dump, unsigned int word, unsigned int bytes)
{
	char name[ATA_ID_PROD_LEN + 1];

	hpa_get_name(dump->id, word, bytes, name);
	return text("%s", name + strspn(name, " "));
}

char *model_of(const struct dump *dump)
{
	return name_at(dump, ATA_ID_PROD, ATA_ID_PROD_LEN);
}

char *serial_of(const struct dump *dump)
{
	return name_at(dump, ATA_ID_SERNO, ATA_ID_SERNO_LEN);
}

static bool is_of_nvme(const char *all)
{
	static const char * const signs[] = {
		"PCI Vendor/Subsystem ID:", "Number of Namespaces:", "NVMe Version:", "(NVMe Log",
		"NVME Identify Controller", "\"protocol\": \"NVMe\"", "\"protocol\":\"NVMe\"",
		"Total NVM Capacity:", "Namespace 1 Size/Capacity:",
	};

	for (size_t i = 0; i < ARRAY_SIZE(signs); i++)
		if (after(all, signs[i]))
			return true;
	return false;
}

static _Noreturn void refuse_unknown(const struct dump *dump, const char *all)
{
	if (strstr(all, "/dev/nvme"))
		refuse_dump(dump, "it is of an NVMe disk, and only an ATA drive can be imitated");
	if (after(all, "Vendor:") && after(all, "Product:"))
		refuse_dump(dump, "it is of a SCSI or USB disk, not of an ATA drive.\n"
			    "If there is one behind a bridge, try 'smartctl -d sat -x'");
	if (after(all, "smartmontools") || after(all, "SMART support is:") ||
	    after(all, "ATA device, with") || after(all, "Commands/features:"))
		refuse_cut_short(dump, "the line with the drive's model");
	refuse_dump(dump, "it describes no drive. Give the output of 'hdparm --Istdout',\n"
		    "'hdparm -I', 'smartctl -x', 'smartctl --json -x' or 'skdump --save',\n"
		    "or the 512 bytes of IDENTIFY DEVICE");
}

static bool names_differ(const char *a, const char *b)
{
	return *a && *b && strcmp(a, b);
}

/* A report often has several tools' words on one drive. The form that tells the most counts. */
static void read_text(struct dump *dump, const char *all)
{
	static bool (*const forms[])(struct dump *dump, const char *all) = {
		read_hex_words, read_hdparm, read_smartctl_json, read_smartctl,
	};
	bool found = false;

	if (is_of_nvme(all))
		refuse_dump(dump, after(all, "Device Model:") || after(all, "ATA device, with") ?
			    "it holds two drives or more, one of them NVMe; keep an ATA drive" :
			    "it is of an NVMe disk, and only an ATA drive can be imitated");

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		struct dump other = { dump->path };

		if (!forms[i](&other, all))
			continue;
		if (!found)
			*dump = other;
		else if (names_differ(model_of(dump), model_of(&other)) ||
			 names_differ(serial_of(dump), serial_of(&other)))
			refuse_dump(dump, text("it holds two drives, a %s and a %s; keep one",
					       model_of(dump), model_of(&other)));
		found = true;
	}
	if (!found)
		refuse_unknown(dump, all);
}

struct dump parse_dump(const void *data, size_t bytes, const char *path)
{
	struct dump dump = { path };
	const char *all = as_text(data, bytes), *why;
	uint64_t blocks;

	if (!bytes)
		refuse_dump(&dump, "it is empty");
	if (all)
		read_text(&dump, all);
	else
		read_binary(&dump, data, bytes);

	why = hpa_check_like(dump.id);
	if (why)
		refuse_dump(&dump, why);
	blocks = hpa_blocks_in(dump.id);
	if (!blocks || blocks > hpa_addressable_blocks(hpa_features_in(dump.id)))
		refuse_dump(&dump, text("no such drive can have %" PRIu64 " sectors", blocks));
	return dump;
}

/* The words for a table, after a space. @like is IDENTIFY data, or NULL. */
const char *like_option(const u8 *like)
{
	char hex[2 * ATA_SECT_SIZE + 1];

	if (!like)
		return "";
	for (size_t word = 0; word < ATA_ID_WORDS; word++)
		sprintf(hex + 4 * word, "%04x", (u16)hpa_get_words(like, word, 1));
	return text(" like %s", hex);
}
