// SPDX-License-Identifier: GPL-2.0-only
/*
 * boot. The machine runs either the menu, with its disk unplugged, or a system. Only in the
 * first state is the menu's port read, and each change of state resets the machine. So no
 * code from the disk can make the choice.
 */

#include "base/named-lock.h"
#include "base/program.h"
#include "base/text.h"
#include "base/undo.h"
#include "boot/bus.h"
#include "boot/menu.h"
#include "cli/request.h"
#include "commands/commands.h"
#include "drive/area.h"
#include "drive/mapper.h"
#include "drive/refusal.h"
#include "drive/users.h"
#include "drive/view.h"
#include "saved/preview.h"

#define POLL_MS		100
#define IN_THE_WAY	"stop that first"

static struct drive drive;
static struct machine machine;
static const struct disk_bus *bus;

/* The guest may have changed it, and so may another program. */
static void look_again(void)
{
	drive = find_drive(drive.name);
}

static void show_user_area(void)
{
	look_again();
	set_view(&drive, false, user_sectors(&drive), IN_THE_WAY);
}

static void show_hidden_area(bool whole_disk)
{
	look_again();
	set_view(&drive, true, hidden_system_sectors(&drive, whole_disk), IN_THE_WAY);
}

/* In a child, so that a failure ends only that */
static bool restore(void)
{
	pid_t child = fork_afresh();

	if (!child) {
		run_restore(&(struct request) { (char *[]) { (char *)drive.name }, .force = true });
		leave(0);
	}
	return child > 0 && !wait_for(child);
}

static bool has_offset_mode(void)
{
	return profile_has(&drive, HPA_HAS_OFFSET) && !(drive.extras & HPA_HAS_AMAC);
}

static struct offer find_offer(const char *notice)
{
	struct preview preview = preview_of(&drive);
	struct offer offer = { preview.has_system && has_offset_mode(), NULL, notice };

	offer.has_system &= !unfinished_work(&drive, HIDDEN_IMPORT_UNFINISHED);
	offer.is_half_written = unfinished_work(&drive, USER_AREA_UNFINISHED);
	if (preview.copy.state == WHOLE_COPY && is_for_drive(&preview.copy, &drive) &&
	    !drive.read_only)
		offer.copy_date = text("%s", preview.copy.date);
	return offer;
}

/* Like the next function, this finds the machine stopped, and leaves it so. */
static enum choice run_menu(const char *notice)
{
	struct offer offer = find_offer(notice);
	enum choice choice = NO_CHOICE;

	while (!choice) {
		open_menu(&offer);
		start_cold(&machine);
		if (!machine.starts_stopped)
			qmp("cont", " ");
		machine.starts_stopped = false;
		while (!choice && !await_reset(POLL_MS))
			choice = read_choice(&offer);
		qmp("stop", " ");
	}
	return choice;
}

static void run_system(void)
{
	struct drive chosen;

	require_unused(&drive, IN_THE_WAY);
	chosen = drive;
	bus->plug(&drive);
	/* Until QEMU had it open, another program could still switch it. */
	look_again();
	if (drive.offset != chosen.offset ||
	    (!drive.offset && drive.max_sectors != chosen.max_sectors))
		fail(EXIT_IN_USE, "another program has changed what %s shows", drive.name);
	if (!drive.offset)
		require_finished(&drive, USER_AREA_UNFINISHED);

	close_menu();
	start_cold(&machine);
	qmp("cont", " ");
	while (!await_reset(2 * POLL_MS))
		;
	qmp("stop", " ");
	look_again();
	bus->unplug(&drive);
}

static void prepare(const struct request *request)
{
	drive = find_area(request->words[0], HPA_AREA).drive;
	machine = read_machine(request->words + 1);
	bus = request->sata ? &sata_bus : &virtio_bus;

	if (!try_named_lock(text("boot %s", drive.name)))
		fail(EXIT_IN_USE, "%s is in use: another hpactl has booted it", drive.name);
	if (drive.nv_max_sectors == drive.native_sectors)
		fail(EXIT_REFUSED, "the cap of %s is temporary, so a reset would lift it.\n"
		     "Run 'hpactl hide' without --temporary first", drive.name);
	if (!request->sata)
		require_detached(&drive);
	require_unlocked(&drive);
	require_unused(&drive, IN_THE_WAY);

	push_undo(show_user_area);
	bus->add(&machine.arguments, &drive);
	add_menu(&machine);
	stop_if_interrupted(0);
}

/* This ends when QEMU does. */
void run_boot(const struct request *request)
{
	const char *notice = NULL;

	prepare(request);
	start_qemu(&machine.arguments);
	for (;;) {
		enum choice choice;

		show_user_area();
		choice = run_menu(notice);
		notice = NULL;
		if (choice == FACTORY_STATE && !restore()) {
			notice = "The restore has failed. On the host, hpactl has said why.";
			continue;
		}
		if (choice == HIDDEN_SYSTEM)
			show_hidden_area(request->whole_disk);
		else
			show_user_area();
		run_system();
	}
}
