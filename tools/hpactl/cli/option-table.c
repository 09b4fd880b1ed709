// SPDX-License-Identifier: GPL-2.0-only
/* Every option. The parser, hpatab, the help and the completion all work from this table. */

#include <stddef.h>

#include "ata/features.h"
#include "base/text.h"
#include "cli/option-table.h"

#define AT(field) offsetof(struct request, field)

static const char *profiles(void)
{
	const char *list = hpa_profiles->name;

	for (const struct hpa_profile *profile = hpa_profiles + 1; profile->name; profile++)
		list = text("%s,%s", list, profile->name);
	return list;
}

static const char *features(void)
{
	static char list[HPA_EXTRAS_BYTES];

	return hpa_name_extras(HPA_FEATURE_SETS, list);
}

static const char *quirks(void)
{
	static char list[HPA_EXTRAS_BYTES];

	return hpa_name_extras(HPA_QUIRKS, list);
}

static const char *image_formats(void)
{
	return "raw,qcow2,vmdk,vdi,vpc,vhdx";
}

static const char *vm_formats(void)
{
	return "qemu,libvirt";
}

static const char *areas(void)
{
	return "user,hpa,dco";
}

static const char *suites(void)
{
	return "default,all";
}

static const char *findings(void)
{
	return "any,false-success";
}

static const char *sector_sizes(void)
{
	return "512,1024,2048,4096";
}

const struct option_row option_table[] = {
	{ "hide", VALUE_OPTION, AT(hide), "SIZE", "create",
	  "Hide the last SIZE of the disk." },
	{ "visible", VALUE_OPTION, AT(visible), "SIZE", "create hpatab hide",
	  "Hide all but the first SIZE of the disk." },
	{ "append", VALUE_OPTION, AT(append), "SIZE", "create",
	  "Grow the image by SIZE, and hide that." },
	{ "profile", VALUE_OPTION, AT(profile), "MODEL", "create hpatab",
	  "Behave as this model of drive.", profiles },
	{ "format", VALUE_OPTION, AT(format), "FORMAT", "create hpatab import",
	  "Read the image as this format, through qemu-nbd.", image_formats },
	{ "sector-size", VALUE_OPTION, AT(sector_size), "BYTES", "create hpatab",
	  "Give the drive sectors of this size.", sector_sizes },
	{ "metadata", VALUE_OPTION, AT(metadata), "PATH", "create hpatab",
	  "Keep the drive's state in this file or block device." },
	{ "self-contained", FLAG_OPTION, AT(self_contained), NULL, "create hpatab",
	  "Keep the drive's state at the end of the disk itself." },
	{ "partitions", FLAG_OPTION, AT(partitions), NULL, "create hpatab",
	  "Make a device for each partition." },
	{ "read-only", FLAG_OPTION, AT(read_only), NULL, "create hpatab",
	  "Write nothing, not even the state." },
	{ "split-at-wrap", FLAG_OPTION, AT(split_at_wrap), NULL, "create hpatab",
	  "Serve requests that cross the wrap point." },
	{ "exclusive-switch", FLAG_OPTION, AT(exclusive_switch), NULL, "create hpatab",
	  "Refuse an erase, or a power cycle that locks, while the device is open." },
	{ "sata", FLAG_OPTION, AT(sata), NULL, "create hpatab",
	  "Also attach the drive as a SATA disk." },
	{ "features", LIST_OPTION, AT(features), "LIST", "create hpatab",
	  "Add these ATA feature sets.", features },
	{ "dco", VALUE_OPTION, AT(dco), "SIZE", "create hpatab",
	  "Hide the last SIZE with a Device Configuration Overlay." },
	{ "quirks", LIST_OPTION, AT(quirks), "LIST", "create hpatab",
	  "Imitate these faults of real drives.", quirks },
	{ "like", VALUE_OPTION, AT(like), "FILE", "create hpatab",
	  "Be the drive that this dump of smartctl's or hdparm's describes." },
	{ "model", VALUE_OPTION, AT(model), "TEXT", "create hpatab",
	  "Give the drive this model." },
	{ "serial", VALUE_OPTION, AT(serial), "TEXT", "create hpatab",
	  "Give it this serial number." },
	{ "firmware", VALUE_OPTION, AT(firmware), "TEXT", "create hpatab",
	  "Give it this firmware revision." },
	{ "wwn", VALUE_OPTION, AT(wwn), "HEX", "create hpatab",
	  "Give it this world wide name." },
	{ "bad-sectors", LIST_OPTION, AT(bad_sectors), "SECTORS", "create hpatab",
	  "Make these unreadable until written: 10232,20000-20007, or a ddrescue map." },
	{ "dead-sectors", LIST_OPTION, AT(dead_sectors), "SECTORS", "create hpatab",
	  "Make these fail every read, write and erase." },
	{ "erase-seconds", VALUE_OPTION, AT(erase_seconds), "SECONDS", "create hpatab",
	  "Make an erase take at least this long." },
	{ "erase-pattern", VALUE_OPTION, AT(erase_pattern), "HEX", "create hpatab",
	  "Make an enhanced erase leave these bytes." },

	{ "temporary", FLAG_OPTION, AT(temporary), NULL, "hide unhide",
	  "Make the change last only until a hard reset." },
	{ "whole-disk", FLAG_OPTION, AT(whole_disk), NULL, "offset",
	  "Show the user area too, after the hidden area." },
	{ "area", VALUE_OPTION, AT(area), "AREA", "import export",
	  "Copy the user area, the hidden area (the default) or the overlay's area.", areas },
	{ "replace-all", FLAG_OPTION, AT(replace_all), NULL, "import",
	  "As --force, and make the rest of the area blank." },
	{ "replace-all", FLAG_OPTION, AT(replace_all), NULL, "save",
	  "As --force, and also overwrite the hidden system and any other data." },
	{ "system-size", VALUE_OPTION, AT(system_size), "SIZE", "save",
	  "Keep the first SIZE of the hidden area, which no import has recorded." },
	{ "abandon", FLAG_OPTION, AT(abandon), NULL, "restore",
	  "Restore nothing, and accept what an unfinished restore or import has left." },
	{ "key-file", VALUE_OPTION, AT(key_file), "FILE", "lock unlock",
	  "Read the password from FILE." },

	{ "recovery", FLAG_OPTION, AT(recovery), NULL, "vm",
	  "Give the machine the hidden area, and not the user area." },
	{ "passthrough", FLAG_OPTION, AT(passthrough), NULL, "vm",
	  "Let the machine send ATA commands." },
	{ "sata", FLAG_OPTION, AT(sata), NULL, "vm boot",
	  "Let the machine send ATA commands, and get their results." },
	{ "format", VALUE_OPTION, AT(format), "FORMAT", "vm",
	  "Print the disk for this program.", vm_formats },
	{ "whole-disk", FLAG_OPTION, AT(whole_disk), NULL, "vm boot",
	  "Show the hidden system everything: the saved copy, and then the user area." },

	{ "list", FLAG_OPTION, AT(list), NULL, "audit",
	  "Describe the cases, and run nothing." },
	{ "suite", VALUE_OPTION, AT(suite), "SUITE", "audit",
	  "Run the hidden areas alone, or also frozen, locked and failing drives.", suites },
	{ "case", LIST_OPTION, AT(cases), "NAME", "audit",
	  "Run only this case. The option can be repeated." },
	{ "imager", FLAG_OPTION, AT(imager), NULL, "audit",
	  "Check the copy that the tool writes to {out}." },
	{ "boot", VALUE_OPTION, AT(boot), "IMAGE", "audit",
	  "Boot this wiper in a virtual machine. A COMMAND is then QEMU's." },
	{ "fail-on", VALUE_OPTION, AT(fail_on), "FINDING", "audit",
	  "Fail for any case that does not pass, or only for a lie or harm.", findings },
	{ "baseline", VALUE_OPTION, AT(baseline), "FILE", "audit",
	  "Fail only for a case that is worse than in this earlier JSON report." },
	{ "json", FLAG_OPTION, AT(json), NULL, "status audit",
	  "Print JSON." },
	{ "junit", VALUE_OPTION, AT(junit), "FILE", "audit",
	  "Also write the results to FILE, as JUnit XML." },
	{ "html", VALUE_OPTION, AT(html), "FILE", "audit",
	  "Also write the results to FILE, as a page to read or to print." },
	{ "timeout", VALUE_OPTION, AT(timeout), "SECONDS", "audit",
	  "Stop the tool after this long in each case." },
	{ "keep", FLAG_OPTION, AT(keep), NULL, "audit",
	  "Keep the images and the tool's output." },

	{ "force", FLAG_OPTION, AT(force), NULL, "create",
	  "Take a cap that the disk or its state speaks against, or move a backup GPT." },
	{ "force", FLAG_OPTION, AT(force), NULL, "hide unhide",
	  "Cut a partition, cross hidden data, or replace a SATA disk in use." },
	{ "force", FLAG_OPTION, AT(force), NULL, "offset reset detach",
	  "Unplug the SATA disk although a program has it open." },
	{ "force", FLAG_OPTION, AT(force), NULL, "import",
	  "Overwrite what the area holds." },
	{ "force", FLAG_OPTION, AT(force), NULL, "save",
	  "Replace an older copy." },
	{ "force", FLAG_OPTION, AT(force), NULL, "restore",
	  "Do not ask first." },
	{ "force", FLAG_OPTION, AT(force), NULL, "export",
	  "Replace FILE, or go on although a program has the device open." },
	{}
};

bool is_taken_by(const struct option_row *row, const char *command)
{
	for (const char *at = row->commands; *at; at += strspn(at, " ")) {
		size_t length = strcspn(at, " ");

		if (length == strlen(command) && !strncmp(at, command, length))
			return true;
		at += length;
	}
	return false;
}
