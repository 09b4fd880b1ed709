// SPDX-License-Identifier: GPL-2.0-only
/* create: it looks at the disk (findings.c), decides (plan.c), and only then acts. */

#include <sys/file.h>

#include "ata/features.h"
#include "base/file.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "base/undo.h"
#include "cli/faults.h"
#include "cli/features.h"
#include "cli/request.h"
#include "cli/size.h"
#include "commands/commands.h"
#include "commands/identity.h"
#include "commands/plan.h"
#include "commands/print-identity.h"
#include "drive/cap.h"
#include "drive/command.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/partitions.h"
#include "drive/sata.h"
#include "drive/summary.h"
#include "drive/udev.h"
#include "drive/unfinished.h"
#include "drive/view.h"
#include "drive/volumes.h"
#include "features/identity/like.h"
#include "features/quirks/quirks.h"
#include "image/disk.h"
#include "image/format.h"
#include "image/gpt.h"
#include "image/growth.h"
#include "image/loop.h"
#include "image/new-image.h"
#include "image/serve.h"
#include "image/source.h"
#include "state/contained.h"
#include "state/metadata.h"
#include "state/state-file.h"
#include "state/survey.h"

/* What create works with */
struct creation {
	const struct request *request;
	struct disk source;		/* as named */
	struct disk served;		/* through qemu-nbd, or the same */
	struct disk disk;		/* through a loop device, or the same */
	struct state_file file;
	const char *file_options;	/* for that file to remember */
	bool needs_page_writes;
	struct identity identity;
	unsigned int extras;		/* asked for, or needed by the state or the identity */
	struct plan plan;
	const char *metadata_option, *defect_options, *erase_options;
};

static struct drive setup_drive;

/* Whatever failed may have had it open. If it stays, so must all that it stands on. */
static void remove_setup_drive(void)
{
	struct stat st;

	cancel_undo(remove_setup_drive);
	for (int fd = STDERR_FILENO + 1; fd < FD_SETSIZE; fd++)
		if (!fstat(fd, &st) && S_ISBLK(st.st_mode) && st.st_rdev == setup_drive.number)
			close(fd);
	if (remove_mapping(setup_drive.name))
		return;
	keep_state_file();
	keep_end();
	keep_server();
	keep_growth();
	keep_new_image();
	fail_errno("cannot remove '%s' again", setup_drive.name);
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

static void check_request(const struct request *request)
{
	if (request->profile && (!*request->profile || strpbrk(request->profile, " \t\n\\")))
		fail(EXIT_USAGE, "'%s' is not a profile; hpactl(8) lists them", request->profile);
	if (request->append &&
	    (request->hide || request->visible || request->dco || request->read_only))
		fail(EXIT_USAGE, "--append goes with none of --hide, --visible, --dco\n"
		     "and --read-only");
	if (request->metadata && request->self_contained)
		fail(EXIT_USAGE, "--metadata and --self-contained are two places for one state");
	if (request->metadata && is_same_file(request->metadata, request->words[1]))
		fail(EXIT_USAGE, "--metadata names the disk itself; give a file of its own,\n"
		     "or use --self-contained");
}

/* As a block device, which is what a table can name. 0 keeps the size of the blocks. */
static struct disk as_device(const struct disk *disk, unsigned int block_sectors, bool read_only)
{
	struct disk device = *disk;

	block_sectors = block_sectors ?: disk->block_sectors;
	if (!disk->number || block_sectors != disk->block_sectors)
		device = make_loop(disk, block_sectors, read_only);
	if (!device.sectors)
		fail(EXIT_USAGE, "'%s' is empty; give it a size with 'truncate -s'", disk->path);
	return device;
}

static void serve_source(struct creation *c)
{
	const struct request *request = c->request;

	c->served = needs_server(request->format) ?
		       serve(&c->source, request->format, request->read_only) : c->source;
	c->served.lenient = true;
}

static void stack_loop(struct creation *c, unsigned int block_sectors)
{
	c->disk = as_device(&c->served, block_sectors, c->request->read_only);
	c->disk.lenient = true;
	c->needs_page_writes = !c->request->read_only && origin_of_disk(&c->disk).inode &&
			       !use_direct_io(&c->disk, &c->served);
}

static struct disk open_image(const struct creation *c)
{
	const struct request *request = c->request;
	const struct dump *dump = c->identity.dump;
	uint64_t sectors;

	if (!dump || request->read_only || needs_server(request->format))
		return open_source(request->words[1], request->read_only);
	sectors = hpa_blocks_in(dump->id) * c->identity.block_sectors;
	return open_or_make_image(request->words[1],
				  request->self_contained ? with_room_for_state(sectors) : sectors);
}

/* Before the loop device, whose sectors the identity may choose. The order is the plan's. */
static void recall(struct creation *c)
{
	struct stored stored = c->file.stored;

	if (!c->request->metadata && (!c->file.exists || c->request->self_contained)) {
		struct stored on_disk = read_contained(&c->served).stored;

		if (on_disk.present)
			stored = on_disk;
	}
	recall_identity(&c->identity, &stored.identity, c->source.path);
}

static void open_disks(struct creation *c)
{
	const struct request *request = c->request;
	const char *size = request->sector_size;
	unsigned int block_sectors = size ? block_sectors_for(size) : 0;
	bool served = needs_server(request->format);

	c->source = open_image(c);
	c->source.lenient = true;
	c->file = find_state_file(c->source.path, request->metadata);
	if (!request->format)
		check_format(&c->source, &c->file);
	if (request->append)
		check_growable(&c->source, request->format);

	serve_source(c);
	recall(c);
	if (!block_sectors && c->identity.block_sectors != c->served.block_sectors)
		block_sectors = c->identity.block_sectors;
	stack_loop(c, block_sectors);
	if (!block_sectors)
		check_sector_size(&c->disk, &c->source, &c->file);

	c->file_options = served ? text(" --format %s", request->format) : "";
	if (c->disk.block_sectors != c->served.block_sectors)
		c->file_options = text("%s --sector-size %u", c->file_options,
				       block_sectors * SECTOR_BYTES);
}

/* Neither qemu-nbd nor a loop device follows an image that grows, so they are made again. */
static void grow(struct creation *c, off_t old_bytes)
{
	unsigned int block_sectors = c->disk.block_sectors;

	if (c->disk.fd != c->served.fd)
		close(c->disk.fd);
	if (c->served.fd != c->source.fd) {
		close(c->served.fd);
		end_server();
	}
	grow_image(&c->source, c->request->format, old_bytes, c->plan.grown_bytes);
	if (c->plan.stored.present)
		resize_state_file(&c->file, c->plan.medium_sectors);
	c->source = describe(c->source.fd, c->source.path);
	serve_source(c);
	stack_loop(c, block_sectors);
}

/* What the kernel would refuse only after a change, or in the words of a table */
static void check_features(const struct creation *c)
{
	const struct request *request = c->request;
	unsigned int features = features_of(&c->identity, c->extras);
	const char *why = hpa_check_extras(features);

	if (why)
		fail(EXIT_REFUSED, "cannot create '%s': %s", request->words[0], why);
	if ((request->hide || request->visible || request->append) && !(features & HPA_CAN_CAP))
		fail(EXIT_REFUSED, "the dump is of a drive that cannot have a hidden area.\n"
		     "Give it one with '--features amac', or use --dco");
}

static const char *metadata_option(const struct creation *c)
{
	const struct request *request = c->request;
	struct disk file, strict = describe(c->disk.fd, c->disk.path);

	if (c->plan.self_contained && !c->plan.stored.present && !c->plan.grown_bytes)
		clear_end(&strict, user_end(&c->plan), request->force);
	if (c->plan.self_contained)
		return text(" metadata %s %" PRIu64, device_word(c->disk.number),
			    c->plan.medium_sectors);

	/* A disk that is only to be read may be where nothing can be written. */
	if (request->read_only && !request->metadata && access(c->file.path, F_OK))
		return "";
	if (!request->read_only && !c->file.exists)
		make_state_file(&c->file, c->file_options);
	file = open_source(c->file.path, request->read_only);
	file = as_device(&file, 0, request->read_only);
	flock(file.fd, LOCK_UN);
	return text(" metadata %s 0", device_word(file.number));
}

/* A setup drive has none of the faults that would keep it from moving a boundary, or a GPT. */
static const char *table_args(const struct creation *c, unsigned int extras, bool is_setup)
{
	const struct request *request = c->request;
	const char *options = text("%s%s%s%s%s", c->metadata_option,
				   extras_options(extras & ~(is_setup ? HPA_FROZEN_AT_BOOT : 0)),
				   identity_options(&c->identity,
						    !is_setup && !request->read_only),
				   c->erase_options, is_setup ? "" : c->defect_options);

	if (request->split_at_wrap)
		options = text("%s split_at_wrap", options);
	if (c->needs_page_writes)
		options = text("%s page_writes", options);
	if (request->exclusive_switch)
		options = text("%s exclusive_switch", options);
	if (request->read_only && c->plan.boundary)
		options = text("%s max_sectors %" PRIu64, options, c->plan.boundary);
	if (request->read_only && c->plan.overlay)
		options = text("%s dco_sectors %" PRIu64, options, c->plan.overlay);
	return table_for(c->disk.number, options);
}

static void store_cap(struct drive *drive, const struct creation *c, uint64_t sectors)
{
	/* SET MAX has to follow a READ NATIVE MAX that succeeds. */
	if (c->extras & HPA_NATIVE_MAX_ABORTS)
		reload_mapping(drive,
			       table_args(c, c->extras & ~HPA_NATIVE_MAX_ABORTS, true));
	if (!c->plan.grown_bytes) {
		hide_from(drive, sectors, true, c->request->force);
		return;
	}

	/* The disk ends where it always did, so nothing is cut, and its GPT stays as it is. */
	set_max(drive, sectors, true);
	keep_state_file();
	keep_growth();
}

static void set_first_cap(struct drive *drive, const struct creation *c)
{
	if (c->plan.boundary && drive->nv_max_sectors != c->plan.boundary)
		store_cap(drive, c, c->plan.boundary);
	/* It is known by its record next time, so it needs one even without a cap. */
	else if (c->plan.self_contained && !c->plan.stored.present)
		store_cap(drive, c, drive->native_sectors);
}

static bool changes_state(const struct creation *c)
{
	const struct stored *stored = &c->plan.stored;
	uint64_t native_sectors = stored->overlay_sectors ?: c->plan.medium_sectors;

	if (c->plan.grown_bytes)
		return true;
	/* The table itself gives a read-only drive its first cap and overlay. */
	if (c->request->read_only && !stored->present)
		return false;
	return (c->plan.overlay && c->plan.overlay != native_sectors) ||
	       (c->plan.boundary && c->plan.boundary != (stored->max_sectors ?: native_sectors)) ||
	       (c->plan.self_contained && !stored->present);
}

static struct drive make_drive(const struct creation *c, const char *name)
{
	create_mapping(name, c->plan.medium_sectors,
		       table_args(c, c->extras, public_name(name) != name),
		       c->request->read_only, c->plan.state_path);
	return find_drive(name);
}

/* Through a setup drive, so that the drive itself never shows what it is asked to hide */
static void change_state(const struct creation *c)
{
	const struct request *request = c->request;

	setup_drive = make_drive(c, setup_name(request->words[0]));
	push_undo(remove_setup_drive);
	if (c->plan.overlay && c->plan.overlay != setup_drive.native_sectors)
		set_overlay(&setup_drive, c->plan.overlay, user_end(&c->plan), request->force);
	set_first_cap(&setup_drive, c);
	remove_setup_drive();
}

static void keep_state(const struct creation *c)
{
	const struct state_file *file = &c->file;

	keep_new_image();
	keep_state_file();
	if (c->request->read_only || !file->exists)
		return;
	if (!c->plan.self_contained) {
		write_options(file, c->file_options);
		return;
	}

	/* It has no cap, and would come before the state on the disk. */
	if (unlink(file->path))
		fail_errno("cannot remove '%s'", file->path);
	sync_directory_of(file->path);
}

/* The setup drive may have added to the note. A drive that is being erased takes none. */
static void record_choices(struct drive *drive, const struct plan *plan)
{
	struct note note = drive->note;

	if (plan->note.accepted_end != plan->stored.note.accepted_end)
		note.accepted_end = plan->note.accepted_end;
	note.accepted_cap = plan->note.accepted_cap;
	if (memcmp(&note, &drive->note, sizeof(note)) && !plan->stored.sanitizing &&
	    !plan->stored.sanitize_failed)
		store_note_if_possible(drive, note);
}

/* The first two steps. Nothing is changed but for a new image, which a failure removes. */
static struct findings look_and_decide(struct creation *c)
{
	const struct request *request = c->request;
	struct hpa_defects defects;
	struct findings found;

	c->extras = asked_extras(request);
	c->identity = asked_identity(request);
	defects = asked_defects(request);
	c->erase_options = erase_options(request);
	clear_up_other_names();
	mark_unfinished(request->words[0]);

	open_disks(c);
	found = examine(&c->disk, &c->file);
	if (request->append)
		found.bytes_before_growth = size_before_growth(&c->source, &c->served);

	c->plan = make_plan(request, &found);
	c->extras |= c->plan.stored.needed_features | extras_of(&c->identity);
	check_features(c);
	c->defect_options = defect_options(request, &defects, c->plan.medium_sectors);
	return found;
}

static struct drive act(struct creation *c, const struct findings *found)
{
	const struct request *request = c->request;
	struct drive drive;

	if (c->plan.grown_bytes)
		grow(c, found->bytes_before_growth);
	c->metadata_option = metadata_option(c);
	stop_if_interrupted(0);
	if (changes_state(c))
		change_state(c);
	if (!request->read_only)
		forget_growth(&c->source);
	drive = make_drive(c, request->words[0]);
	keep_server();
	keep_state(c);

	record_choices(&drive, &c->plan);
	if (request->was_cut_short && !drive.read_only && !drive.closed && !request->append &&
	    (request->hide || request->visible || request->dco || c->plan.self_contained))
		move_gpt(&drive, drive.max_sectors);
	return drive;
}

static void announce(const struct creation *c, struct drive *drive)
{
	const struct request *request = c->request;

	/* The drive's writes will pass the cache of what has been read here by. */
	posix_fadvise(c->disk.fd, 0, 0, POSIX_FADV_DONTNEED);
	demote_in_udev(drive, c->source.number, &c->disk);
	close(c->disk.fd);
	if (c->served.fd != c->disk.fd)
		close(c->served.fd);
	/* udev can get to a new nbd device before our lock does, and give it the drive's links. */
	if (needs_server(request->format))
		tell_udev(c->served.number);
	if (request->partitions)
		want_partitions(drive);
	follow_view(drive);
	if (request->sata)
		attach_sata(drive);
	mark_finished();
	warn_of_volumes(drive);
	print_summary(drive);
	print_identity(drive, &c->identity);
}

void run_create(const struct request *asked)
{
	struct request request = *asked;
	const char *name = request.words[0];
	struct creation creation = { &request };
	struct findings found;
	struct drive drive;

	request.was_cut_short |= take_name(name);
	if (name_is_taken(name))
		fail(EXIT_IN_USE, "there is already a device named '%s'", name);
	if (public_name(name) != name)
		fail(EXIT_USAGE, "hpactl keeps the name '%s' for its own use", name);
	check_request(&request);

	found = look_and_decide(&creation);
	drive = act(&creation, &found);
	announce(&creation, &drive);
}
