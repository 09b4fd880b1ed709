// SPDX-License-Identifier: GPL-2.0-only
/* status, for people and as JSON. */

#include <ctype.h>
#include <json-c/json.h>

#include "hpactl.h"

#define BAR_WIDTH 60

/* Where the user area ends: the stored cap, or a lower temporary one */
uint64_t user_sectors(const struct drive *drive)
{
	return drive->offset ? drive->nv_max_sectors :
			       MIN(drive->nv_max_sectors, drive->max_sectors);
}

static uint64_t hidden_sectors(const struct drive *drive)
{
	return drive->native_sectors - user_sectors(drive);
}

static uint64_t overlay_sectors(const struct drive *drive)
{
	return drive->medium_sectors - drive->native_sectors;
}

static const char *view(const struct drive *drive)
{
	if (drive->offset && drive->max_sectors > hidden_sectors(drive))
		return "the hidden area, then the user area";
	if (drive->offset)
		return "the hidden area";
	if (overlay_sectors(drive) && drive->max_sectors == drive->native_sectors)
		return hidden_sectors(drive) ? "all but the overlay's area, until a hard reset" :
					       "all but the overlay's area";
	if (!hidden_sectors(drive))
		return "the whole disk";
	if (drive->max_sectors == drive->native_sectors)
		return "the whole disk, until a hard reset";
	if (drive->max_sectors > drive->nv_max_sectors)
		return "the user area and more, until a hard reset";
	return drive->max_sectors < drive->nv_max_sectors ? "the user area, until a hard reset" :
							    "the user area";
}

/* The image behind a loop device or qemu-nbd, or else the device */
static const char *source(const struct drive *drive)
{
	dev_t number = backing_number(drive);

	return server_of(number).image ?: sysfs(number, "loop/backing_file") ?:
	       text("/dev/%s", kernel_name(number));
}

static bool is_self_contained(const struct drive *drive)
{
	return strstr(table_of(drive), text(" metadata %s ", device_word(backing_number(drive))));
}

static const char *why_closed(const struct drive *drive)
{
	if (!strcmp(drive->closed, "erasing"))
		return text("is being erased (%s%% done)", status_value(drive, "erasing"));
	if (!strcmp(drive->closed, "sanitize-failed"))
		return "has failed a sanitize";
	return "is locked by its password";
}

void print_summary(const struct drive *drive)
{
	uint64_t rest = drive->medium_sectors - drive->max_sectors;
	const char *shown = human(drive->max_sectors), *whole = human(drive->medium_sectors);
	const char *but = text("all but %" PRIu64 " sector%s (%s)", rest, rest == 1 ? "" : "s",
			       human(rest));

	printf("%s shows %s: ", sata_path(drive) ?: drive->path, view(drive));
	if (!rest)
		printf("%s.\n", whole);
	else if (!strcmp(shown, whole))
		printf("%s of %s.\n", but, whole);
	else if (strtod(shown, NULL) == strtod(whole, NULL) && rest < drive->max_sectors)
		printf("%s of %s, %s.\n", shown, whole, but);
	else
		printf("%s of %s.\n", shown, whole);
	if (drive->closed)
		printf("It %s, so it fails every read and write.\n", why_closed(drive));
}

/* Each area gets a column, however small it is. */
static int column(const struct drive *drive, uint64_t sector)
{
	int native = (double)drive->native_sectors / drive->medium_sectors * BAR_WIDTH + 0.5, at;

	if (overlay_sectors(drive))
		native = MIN(MAX(native, 2), BAR_WIDTH - 1);
	at = (double)sector / drive->native_sectors * native + 0.5;
	return sector && sector < drive->native_sectors ? MIN(MAX(at, 1), native - 1) : at;
}

static void draw(const struct drive *drive)
{
	uint64_t first = drive->offset ? user_sectors(drive) : 0, end = first + drive->max_sectors;
	int boundary = column(drive, user_sectors(drive)), zero = column(drive, first);
	int seen_to = column(drive, MIN(end, drive->native_sectors));
	int wrapped_to = column(drive, end - MIN(end, drive->native_sectors));

	fputs("\n  [", stdout);
	for (int i = 0; i < BAR_WIDTH; i++)
		putchar(i < boundary ? '=' : i < column(drive, drive->native_sectors) ? '#' : '%');
	fputs("]\n   ", stdout);
	for (int i = 0; i < MAX(seen_to, zero + 1); i++)
		putchar(i == zero ? '0' : i > zero || i < wrapped_to ? '-' : ' ');
	puts(wrapped_to ? "> wraps\n" : "\n");
}

static void print_size(const char *label, uint64_t sectors, const char *remark)
{
	printf("  %-14s %10s %14" PRIu64 " sectors%s\n", label, human(sectors), sectors, remark);
}

static void print_sata(const struct drive *drive)
{
	uint64_t sectors = sysfs_number(sata_disk(drive), "size");

	printf("  SATA port: host%d for %s, with %s\n", drive->sata_host, drive->path,
	       sata_path(drive) ?: "no disk now");
	if (sectors && sectors != drive->max_sectors)
		printf("  The kernel still has the size %s; 'hpactl attach' renews that.\n",
		       human(sectors));
}

static void print_key(const struct drive *drive, const char *label, const char *key)
{
	if (strcmp(status_value(drive, key), "none"))
		printf("  %s: %s\n", label, status_value(drive, key));
}

static void print_extras(const struct drive *drive)
{
	print_key(drive, "Features", "features");
	print_key(drive, "Quirks", "quirks");
	print_key(drive, "Frozen until a power cycle", "freezes");
	if (password_is(drive, "locked"))
		printf("  ATA Security: locked, with %s tries left\n",
		       status_value(drive, "password_tries"));
	else if (password_is(drive, "unlocked"))
		puts("  ATA Security: unlocked; a power cycle locks it");
	else if (password_is(drive, "none"))
		puts("  ATA Security: no user password");
	if (drive->extras & HPA_HAS_SANITIZE)
		print_key(drive, "Sanitize", "sanitize");
}

static void print_drive(const struct drive *drive)
{
	const char *security = status_value(drive, "security");

	print_summary(drive);
	draw(drive);
	print_size("= User area", user_sectors(drive), "");
	print_size("# Hidden area", hidden_sectors(drive), "");
	if (overlay_sectors(drive))
		print_size("% Overlay area", overlay_sectors(drive), "");
	print_size("- Visible", drive->max_sectors, "");
	print_size("0 Block 0 at", drive->offset ? user_sectors(drive) : 0, " into the disk");
	if (drive->offset)
		print_size("> Wrap point", hidden_sectors(drive), " after block 0");

	if (!strcmp(security, "locked"))
		security = text("locked, with %s tries left", status_value(drive, "unlock_tries"));
	printf("\n  Disk: %s%s%s\n  Profile: %s\n  Security: %s\n", source(drive),
	       drive->read_only ? ", read-only" : "", drive->suspended ? ", suspended" : "",
	       status_value(drive, "profile"), security);
	if (drive->extras)
		print_extras(drive);
	if (drive->sata_host >= 0)
		print_sata(drive);
	printf("  A permanent cap lasts: %s\n", strcmp(status_value(drive, "persistent"), "yes") ?
	       "until the device is removed" :
	       is_self_contained(drive) ? "across reboots, on the disk itself" : "across reboots");
	if (!strcmp(status_value(drive, "nv_set"), "used"))
		printf("  The next permanent change needs a %s first.\n",
		       drive->extras & HPA_HAS_AMAC ? "power cycle" : "hard reset");
}

static struct json_object *typed(const char *value)
{
	if (isdigit(*value))
		return json_object_new_uint64(strtoull(value, NULL, 10));
	if (!strcmp(value, "on") || !strcmp(value, "yes"))
		return json_object_new_boolean(true);
	if (!strcmp(value, "off") || !strcmp(value, "no"))
		return json_object_new_boolean(false);
	return json_object_new_string(value);
}

static struct json_object *to_json(const struct drive *drive)
{
	struct json_object *object = json_object_new_object();
	char *rest = text("%s", drive->status), *key;
	const char *disk = sata_path(drive);

	ADD("name", string, drive->name);
	ADD("path", string, drive->path);
	ADD("source", string, source(drive));
	ADD("read_only", boolean, drive->read_only);
	ADD("suspended", boolean, drive->suspended);
	ADD("open_count", int, drive->open_count);
	ADD("block_bytes", int, drive->block_sectors * SECTOR_BYTES);
	ADD("user_sectors", uint64, user_sectors(drive));
	ADD("hidden_sectors", uint64, hidden_sectors(drive));
	ADD("overlay_sectors", uint64, overlay_sectors(drive));
	ADD("format", string, server_of(backing_number(drive)).format ?: "raw");
	ADD("self_contained", boolean, is_self_contained(drive));
	ADD("partitions", boolean, wants_partitions(drive));
	json_object_object_add(object, "sata_disk", disk ? json_object_new_string(disk) : NULL);

	while ((key = strsep(&rest, "=")) && rest)
		json_object_object_add(object, key, typed(strsep(&rest, " ")));
	return object;
}

void print_json(struct json_object *object)
{
	puts(json_object_to_json_string_ext(object, JSON_C_TO_STRING_PRETTY |
					    JSON_C_TO_STRING_SPACED |
					    JSON_C_TO_STRING_NOSLASHESCAPE));
}

static void print_list(bool json)
{
	static const char format[] = "%-12s %10s %10s  %-6s  %-8s  %s\n";
	struct json_object *array = json_object_new_array();
	struct drive *drives;
	size_t count = list_drives(&drives);

	if (!json && count)
		printf(format, "NAME", "VISIBLE", "HIDDEN", "OFFSET", "SECURITY", "DISK");
	for (const struct drive *d = drives; count && d < drives + count; d++) {
		if (json)
			json_object_array_add(array, to_json(d));
		else
			printf(format, d->name, human(d->max_sectors),
			       human(hidden_sectors(d) + overlay_sectors(d)),
			       status_value(d, "offset"), d->closed ?: status_value(d, "security"),
			       !sata_disk(d) ? source(d) :
					       text("%s, as %s", source(d), sata_path(d)));
	}
	if (json)
		print_json(array);
	else if (!count)
		puts("There are no devices; 'hpactl create' makes one.");
}

void run_status(const struct request *request)
{
	struct drive drive;

	if (!request->nr_words) {
		print_list(request->json);
		return;
	}
	drive = find_drive(request->words[0]);
	if (request->json)
		print_json(to_json(&drive));
	else
		print_drive(&drive);
}
