// SPDX-License-Identifier: GPL-2.0-only
/* create, remove and start. */

#include <mntent.h>
#include <sys/wait.h>

#include "hpactl.h"

#define HPATAB "/etc/hpatab"

static const char *half_made;

static void remove_half_made(void)
{
	if (half_made)
		remove_mapping(half_made);
}

static bool is_same_file(const char *a, const char *b)
{
	struct stat x, y;

	if (stat(a, &x) || stat(b, &y))
		return false;
	if (S_ISBLK(x.st_mode) && S_ISBLK(y.st_mode))
		return x.st_rdev == y.st_rdev;
	return x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

static const char *device_word(struct backing backing)
{
	return text("%u:%u", major(backing.number), minor(backing.number));
}

static const char *metadata_option(const struct request *request, const char *path)
{
	if (is_same_file(path, request->words[1]))
		fail(EXIT_USAGE, "--metadata names the disk itself; give a file of its own");

	/* A disk that is only to be read may be where nothing can be written. */
	if (request->read_only && !request->metadata && access(path, F_OK))
		return "";
	if (!request->read_only)
		make_state_file(path);
	return text(" metadata %s 0", device_word(attach(path, request->read_only)));
}

static const char *table_args(const struct request *request, struct backing disk,
			      const char *state_file, uint64_t boundary)
{
	const char *options = metadata_option(request, state_file);
	int count = 0;

	if (request->profile && (!*request->profile || strpbrk(request->profile, " \t\n\\")))
		fail(EXIT_USAGE, "'%s' is not a profile; hpactl(8) lists them", request->profile);
	if (request->profile)
		options = text("%s profile %s", options, request->profile);
	if (request->split_at_wrap)
		options = text("%s split_at_wrap", options);
	if (request->exclusive_switch)
		options = text("%s exclusive_switch", options);
	if (request->read_only && boundary)
		options = text("%s max_sectors %" PRIu64, options, boundary);

	for (const char *c = options; *c; c++)
		count += *c == ' ';
	return text("%s 0 %d%s", device_word(disk), count, options);
}

static void hide_at_creation(struct drive *drive, uint64_t boundary, const struct request *request)
{
	if (drive->nv_max_sectors == boundary)
		return;
	if (drive->nv_max_sectors != drive->native_sectors && !request->force)
		fail(EXIT_UNSAFE, "'%s' already has a hidden area of %s.\n"
		     "Leave out --hide to keep it, or add --force to move the boundary",
		     request->words[1], human(drive->native_sectors - drive->nv_max_sectors));
	hide_from(drive, boundary, request);

	/* Leave the one permanent change per reset for the user. */
	command(drive, "reset hard");
}

void run_create(const struct request *request)
{
	const char *name = request->words[0], *source = request->words[1], *state_file;
	uint64_t boundary = 0;
	struct backing disk;
	struct drive drive;

	if (name_is_taken(name))
		fail(EXIT_IN_USE, "there is already a device named '%s'", name);
	disk = attach(source, request->read_only);
	if (request->hide)
		boundary = boundary_for(request->hide, disk.sectors, disk.block_sectors);

	state_file = request->metadata ?: default_state_file(source);
	create_mapping(name, disk.sectors, table_args(request, disk, state_file, boundary),
		       request->read_only, state_file);
	half_made = name;
	atexit(remove_half_made);

	drive = find_drive(name);
	if (boundary)
		hide_at_creation(&drive, boundary, request);
	half_made = NULL;
	keep_state_file();
	print_summary(&drive);
}

void run_remove(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);

	require_unused(&drive, "stop that first");
	if (!remove_mapping(drive.name))
		fail_errno("cannot remove '%s'", drive.name);
}

static _Noreturn void start_one(char *name, char *source, char *options)
{
	char *word, *words[] = { name, source };
	struct request request = { .words = words };
	struct drive drive;

	if (look_up(&drive, name))
		exit(0);
	if (!*source)
		fail(EXIT_USAGE, "the line for '%s' names no image or device", name);

	for (word = strtok(options, ","); word; word = strtok(NULL, ",")) {
		if (!strncmp(word, "profile=", 8))
			request.profile = word + 8;
		else if (!strncmp(word, "metadata=", 9))
			request.metadata = word + 9;
		else if (!strcmp(word, "read-only"))
			request.read_only = true;
		else if (!strcmp(word, "split-at-wrap"))
			request.split_at_wrap = true;
		else if (!strcmp(word, "exclusive-switch"))
			request.exclusive_switch = true;
		else
			fail(EXIT_USAGE, "the line for '%s' has a bad option, '%s'", name, word);
	}

	/* At boot a disk may take a while to appear. */
	for (int seconds = 0; seconds < 30 && !strncmp(source, "/dev/", 5) && access(source, F_OK);
	     seconds++)
		sleep(1);
	run_create(&request);
	exit(0);
}

/* Each line gets a process, so that one bad line does not stop the rest. */
void run_start(const struct request *request)
{
	const char *path = request->nr_words ? request->words[0] : HPATAB;
	FILE *table = setmntent(path, "re");
	struct mntent *line;
	int status, failed = 0;

	if (!table)
		fail_errno("cannot open '%s'", path);
	while ((line = getmntent(table))) {
		pid_t child;

		fflush(NULL);
		child = fork();
		if (!child) {
			/* Or exit() would move the offset that the two share. */
			close(fileno(table));
			start_one(line->mnt_fsname, line->mnt_dir, line->mnt_type);
		}
		failed += child < 0 || waitpid(child, &status, 0) < 0 || status;
	}
	if (failed)
		fail(EXIT_SYSTEM, "%d of the devices in '%s' could not be created", failed, path);
}
