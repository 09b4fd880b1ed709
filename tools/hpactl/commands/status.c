// SPDX-License-Identifier: GPL-2.0-only
/* status, for people and as JSON. */

#include <ctype.h>
#include <json-c/json.h>

#include "base/json.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "cli/request.h"
#include "commands/commands.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/partitions.h"
#include "drive/sata-disk.h"
#include "drive/stacked.h"
#include "drive/summary.h"
#include "drive/unfinished.h"
#include "image/server.h"
#include "saved/preview.h"

#define BAR_WIDTH 60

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

static bool has_lost_server(const struct drive *drive)
{
	struct server server = server_of(backing_number(drive));

	return server_has_ended(&server);
}

/* What keeps the drive from doing its job. Each line starts with @prefix. */
static void print_troubles(const struct drive *drive, const char *prefix)
{
	static const unsigned int kinds[] = { USER_AREA_UNFINISHED, HIDDEN_IMPORT_UNFINISHED };
	const char *stacked = stacked_behind(drive);

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (unfinished_work(drive, kinds[i]))
			printf("%s%s.\n", prefix, unfinished_work(drive, kinds[i]));
	if (has_lost_server(drive))
		printf("%sIts qemu-nbd has ended, so all I/O fails. Remove the drive.\n",
		       prefix);
	if (stacked)
		printf("%sThe disk behind it is also used by %s, which the cap does not stop.\n",
		       prefix, stacked);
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

static void print_defects(const struct drive *drive, const char *label, const char *key)
{
	if (strcmp(status_value(drive, key), "0"))
		print_key(drive, label, key);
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

static const char * const copy_states[] = {
	[WHOLE_COPY] = "whole", [UNFINISHED_COPY] = "unfinished", [DAMAGED_COPY] = "damaged",
	[NEWER_COPY] = "newer", [UNKNOWN_COPY] = "unknown",
};

static void print_copy(const struct drive *drive)
{
	struct copy copy = preview_of(drive).copy;

	if (copy.state == WHOLE_COPY)
		printf("  Saved copy: from %s, %s in %s, CRC-32 %08x%s\n", copy.date,
		       human(copy.user_bytes / SECTOR_BYTES), human(copy.bytes / SECTOR_BYTES),
		       copy.crc, is_for_drive(&copy, drive) ? "" : ", for a drive of another size");
	else if (copy.state == NEWER_COPY)
		puts("  Saved copy: from a newer hpactl");
	else if (copy.state == UNKNOWN_COPY)
		puts("  Saved copy: unknown, since the hidden area cannot be read now");
	else if (copy.state != NO_COPY)
		printf("  Saved copy: %s\n", copy_states[copy.state]);
}

static void print_drive(const struct drive *drive)
{
	const char *security = status_value(drive, "security");

	print_summary(drive);
	print_troubles(drive, "");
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
	print_copy(drive);
	if (drive->extras)
		print_extras(drive);
	print_defects(drive, "Bad sectors", "bad_sectors");
	print_defects(drive, "Dead sectors", "dead_sectors");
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

static struct json_object *copy_to_json(const struct drive *drive)
{
	struct copy copy = preview_of(drive).copy;
	struct json_object *object;

	if (copy.state == NO_COPY)
		return NULL;
	object = json_object_new_object();
	ADD("state", string, copy_states[copy.state]);
	if (copy.state != WHOLE_COPY)
		return object;
	ADD("date", string, copy.date);
	ADD("user_bytes", int64, copy.user_bytes);
	ADD("offset", int64, copy.offset);
	ADD("bytes", int64, copy.bytes);
	ADD("crc32", string, text("%08x", copy.crc));
	ADD("fits_drive", boolean, is_for_drive(&copy, drive));
	return object;
}

static struct json_object *unfinished_to_json(const struct drive *drive)
{
	static const char * const names[] = { "restore", "import-user", "import-hpa" };
	struct json_object *array = json_object_new_array();

	for (size_t bit = 0; bit < ARRAY_SIZE(names); bit++)
		if (unfinished_work(drive, BIT(bit)))
			json_object_array_add(array, json_object_new_string(names[bit]));
	return array;
}

static struct json_object *to_json(const struct drive *drive)
{
	struct json_object *object = json_object_new_object(), *stacked = json_object_new_array();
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
	ADD("server_ended", boolean, has_lost_server(drive));
	ADD("self_contained", boolean, is_self_contained(drive));
	ADD("partitions", boolean, wants_partitions(drive));
	json_object_object_add(object, "sata_disk", disk ? json_object_new_string(disk) : NULL);
	for (dev_t *holder = find_stacked_behind(drive); *holder; holder++)
		json_object_array_add(stacked, json_object_new_string(device_name(*holder)));
	json_object_object_add(object, "stacked_behind", stacked);
	json_object_object_add(object, "saved_copy", copy_to_json(drive));
	json_object_object_add(object, "system_bytes", system_bytes(drive) < 0 ? NULL :
			       json_object_new_int64(system_bytes(drive)));
	json_object_object_add(object, "unfinished", unfinished_to_json(drive));

	while ((key = strsep(&rest, "=")) && rest)
		json_object_object_add(object, key, typed(strsep(&rest, " ")));
	return object;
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
		const char *disk = sata_path(d);

		if (json)
			json_object_array_add(array, to_json(d));
		else
			printf(format, d->name, human(d->max_sectors),
			       human(hidden_sectors(d) + overlay_sectors(d)),
			       status_value(d, "offset"), d->closed ?: status_value(d, "security"),
			       disk ? text("%s, as %s", source(d), disk) : source(d));
	}
	for (const struct drive *d = drives; !json && count && d < drives + count; d++)
		print_troubles(d, text("%s: ", d->name));
	if (json)
		print_json(array);
	else if (!count)
		puts("There are no devices; 'hpactl create' makes one.");
}

void run_status(const struct request *request)
{
	struct drive drive;

	warn_of_unfinished();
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
