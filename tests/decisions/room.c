// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where save puts a copy, for each thing that the hidden area can hold. This is the command's own
 * code, on a file in memory in place of a drive. A refusal must change no byte, and a save none
 * of the user area or of the hidden system.
 */

#include "child.h"
#include "commands/commands.h"
#include "drive/area.h"
#include "saved/record.h"

#define KIB(n)		((off_t)(n) << 10)
#define USER_BYTES	KIB(4096)
#define DISK_BYTES	(USER_BYTES + KIB(3072))

#define RECORDED(bytes)	{ USER_BYTES / SECTOR_BYTES, bytes }

/* A run of save, and what is to come of it */
struct save {
	int user_kib;		/* that cannot be compressed */
	struct request request;
	int offset_kib;		/* of the copy, in the hidden area */
	const char *refusal;
};

static const struct row {
	const char *name;
	/* The hidden area, before the first save */
	struct {
		int data_kib;		/* at its start */
		int stray_kib;		/* where one more sector has data, or 0 */
		int partition_end_kib;	/* by an MBR, or 0 */
		struct note note;
	} hidden;
	int kept_kib;		/* no save may change this much of it */
	struct save saves[6];
} rows[] = {
	{ "a blank area takes the copy at its start", {}, 0, { { 600, {}, 0 } } },
	{ "a system is kept as far as it was imported", { 4, .note = RECORDED(KIB(2048)) }, 2048,
	  { { 600, {}, 2048 }, { 600, { .force = true }, 2048 },
	    { 1100, { .force = true }, .refusal = "Add --replace-all" } } },
	{ "replace-all takes the system's place", { 4, .note = RECORDED(KIB(2048)) }, 0,
	  { { 1100, { .replace_all = true }, 0 } } },
	{ "the copy starts on a block", { 1, .note = RECORDED(KIB(1)) }, 1, { { 600, {}, 4 } } },
	{ "data that no import has recorded is not guessed at", { 4 }, 2048,
	  { { 600, {}, .refusal = "--system-size" },
	    { 600, { .force = true }, .refusal = "--system-size" },
	    { 600, { .system_size = "2M" }, 2048 }, { 600, { .force = true }, 2048 } } },
	{ "a record for another cap does not count", { 4, .note = { 4096, KIB(2048) } }, 2048,
	  { { 600, {}, .refusal = "no import has" } } },
	{ "system-size takes nothing from the record", { 4, .note = RECORDED(KIB(2048)) }, 2048,
	  { { 600, { .system_size = "1M" }, 2048 } } },
	{ "data after the recorded system is kept", { 1, 2048, .note = RECORDED(KIB(1)) }, 3072,
	  { { 600, { .force = true }, .refusal = "sector 4096" } } },
	{ "a system that has grown since its import is kept",
	  { .partition_end_kib = 2048, .note = RECORDED(SECTOR_BYTES) }, 2048,
	  { { 600, {}, 2048 } } },
	{ "the refusal tells where the partitions end", { .partition_end_kib = 2048 }, 3072,
	  { { 600, {}, .refusal = "end at 4096s" } } },
	{ "a system that boots gets a whole MiB",
	  { .partition_end_kib = 64, .note = RECORDED(KIB(64)) }, 1024, { { 600, {}, 1024 } } },
	{ "an import that has not ended stops a save",
	  { 4, .note = { USER_BYTES / SECTOR_BYTES, KIB(4), HIDDEN_IMPORT_UNFINISHED } }, 3072,
	  { { 600, { .force = true }, .refusal = "has not ended" } } },
	{ "saving again does not shrink the room", { 1024, .note = RECORDED(KIB(1024)) }, 1024,
	  { { 600, { .force = true }, 1024 }, { 600, { .force = true }, 1628 },
	    { 600, { .force = true }, 2232 }, { 600, { .force = true }, 1024 },
	    { 1900, { .force = true }, 1024 } } },
	{ "a new copy goes after the older one, before it, and then over it", {}, 0,
	  { { 900, {}, 0 }, { 1400, { .force = true }, 904 }, { 600, { .force = true }, 0 },
	    { 2700, { .force = true }, 0 } } },
	{ "an older copy is replaced only with force, and only by one that fits", {}, 0,
	  { { 600, {}, 0 }, { 600, {}, .refusal = "already has a saved copy" },
	    { 3100, { .force = true }, .refusal = "does not fit" } } },
};

/* These two outlast the child that runs a command. */
static struct note *note;
static char *disk;
static int disk_fd;

struct drive __wrap_find_drive(const char *name)
{
	size_t all = DISK_BYTES / SECTOR_BYTES, user = USER_BYTES / SECTOR_BYTES;

	return (struct drive) {
		name, .block_sectors = 1, .medium_sectors = all, .native_sectors = all,
		.max_sectors = user, .nv_max_sectors = user, .note = *note,
	};
}

void __wrap_store_note_if_possible(struct drive *drive, struct note new_note)
{
	*note = new_note;
}

struct disk __wrap_view_backing(const struct drive *drive, uint64_t *start_sector)
{
	*start_sector = 0;
	return describe(dup(disk_fd), "the disk");
}

void __wrap_open_area(struct area *area, int flags, enum sharing sharing)
{
	area->disk = describe(disk_fd, "the disk");
	area->start = USER_BYTES;
}

void __wrap_check_area(struct area *area)
{
}

void __wrap_close_written_area(void)
{
}

static void fill_hidden_area(const struct row *row)
{
	u32 partition[] = { htole32(1), htole32(row->hidden.partition_end_kib * 2 - 1) };
	char *hidden = disk + USER_BYTES;

	memset(hidden, 0, DISK_BYTES - USER_BYTES);
	memset(hidden, 'x', KIB(row->hidden.data_kib));
	if (row->hidden.stray_kib)
		hidden[KIB(row->hidden.stray_kib)] = 'x';
	if (row->hidden.partition_end_kib) {
		hidden[450] = 0x83;
		memcpy(hidden + 454, partition, sizeof(partition));
		memcpy(hidden + 510, "\x55\xaa", 2);
	}
	*note = row->hidden.note;
}

/* The noise has a fixed seed, so that a copy has the same length in every run. */
static void fill_user_area(int kib)
{
	memset(disk, 0, USER_BYTES);
	srandom(kib);
	for (off_t at = 0; at < KIB(kib); at++)
		disk[at] = random();
}

static void save(const void *argument)
{
	struct request request = ((const struct save *)argument)->request;

	request.words = (char *[]) { "d" };
	run_save(&request);
}

static void check_and_print_offset(const void *unused)
{
	struct area hidden = find_area("d", HPA_AREA);

	run_check(&(struct request) { .words = (char *[]) { "d" } });
	open_area(&hidden, O_RDONLY, ANYBODY);
	printf("[%" PRId64 "]", read_record(&hidden).offset);
}

static bool is_unchanged(const char *before, off_t bytes)
{
	if (!memcmp(before, disk, bytes))
		return true;
	ksft_print_msg("the first %jd bytes of the disk have changed\n", (intmax_t)bytes);
	return false;
}

static bool saves_as_told(const struct save *step, int kept_kib)
{
	static char before[DISK_BYTES];
	int code;

	fill_user_area(step->user_kib);
	memcpy(before, disk, DISK_BYTES);
	code = in_child(save, step);
	if (step->refusal)
		return has_ended_with(code, EXIT_UNSAFE, step->refusal) &&
		       is_unchanged(before, DISK_BYTES);
	return has_ended_with(code, 0, "Saved") &&
	       is_unchanged(before, USER_BYTES + KIB(kept_kib)) &&
	       has_ended_with(in_child(check_and_print_offset, NULL), 0,
			      text("[%jd]", (intmax_t)KIB(step->offset_kib)));
}

int main(void)
{
	ksft_print_header();
	disk_fd = memfd_create("disk", 0);
	if (ftruncate(disk_fd, DISK_BYTES))
		ksft_exit_fail_msg("cannot make the disk: %m\n");
	disk = mmap(NULL, DISK_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, disk_fd, 0);
	note = mmap(NULL, sizeof(*note), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	ksft_set_plan(ARRAY_SIZE(rows));
	for (const struct row *row = rows; row < rows + ARRAY_SIZE(rows); row++) {
		bool ok = true;

		fill_hidden_area(row);
		for (size_t i = 0; ok && i < ARRAY_SIZE(row->saves) && row->saves[i].user_kib; i++)
			ok = saves_as_told(&row->saves[i], row->kept_kib);
		ksft_test_result(ok, "%s\n", row->name);
	}
	ksft_finished();
}
