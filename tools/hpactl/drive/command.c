// SPDX-License-Identifier: GPL-2.0-only
/* Sending commands to a drive. */

#include "base/text.h"
#include "drive/command.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/partitions.h"
#include "drive/refusal.h"

static bool reason_is(const struct drive *drive, const char *reason)
{
	return !strcmp(drive->refusal, reason);
}

/* For a message that has just failed */
static _Noreturn void explain(const struct drive *drive)
{
	int error = errno;

	if (reason_is(drive, "not-built") ||
	    (error == EIO && (reason_is(drive, "no-sata") || reason_is(drive, "sata-failed"))))
		refuse(drive, drive->refusal, EXIT_SYSTEM);
	if (error != EIO && error != EBUSY)
		fail_errno("cannot send a command to '%s'", drive->name);
	refuse(drive, drive->refusal, error == EBUSY ? EXIT_IN_USE : EXIT_REFUSED);
}

/* Return the reply, or NULL with errno and the drive's refusal set. */
static char *try_command(struct drive *drive, const char *message)
{
	char *reply = send_message(drive, text("explain %s", message)), reason[32] = "";
	int error = errno, length = 0;

	if (reply && sscanf(reply, "errno=%d reason=%31s %n", &error, reason, &length) == 2)
		reply = error ? NULL : reply + length;
	/* hpactl cannot get these two wrong, so the module does not know them. */
	if (!reply && error == EINVAL &&
	    (starts_with(message, "note ") || !strcmp(message, "attach_sata")))
		strcpy(reason, "not-built");

	if (!look_up(drive, drive->name) && !reply)
		fail(EXIT_NO_DEVICE, "'%s' has been removed meanwhile", drive->name);
	drive->refusal = text("%s", reason);
	errno = error;
	return reply;
}

void command(struct drive *drive, const char *message)
{
	if (!try_command(drive, message))
		explain(drive);
}

static void make_way(struct drive *drive)
{
	if (drive->suspended)
		refuse(drive, "suspended", EXIT_IN_USE);
	remove_partitions(drive);
}

/* For a command that has failed after make_way() */
static _Noreturn void undo_and_explain(struct drive *drive)
{
	struct drive refused = *drive;
	int error = errno;

	update_partitions(drive);
	errno = error;
	explain(&refused);
}

/* For a switch, a shrink or an attach, which the kernel refuses under partition nodes */
void command_without_partitions(struct drive *drive, const char *message)
{
	make_way(drive);
	if (!try_command(drive, message))
		undo_and_explain(drive);
	update_partitions(drive);
}

static bool send_pair(struct drive *drive, const char *width, uint64_t sectors, bool permanent)
{
	const char *address = try_command(drive, text("read_native_max%s", width));
	uint64_t last_lba = sectors / drive->block_sectors - 1;

	if (!address)
		return false;
	/* The most that 28 bits can say is the way to ask for all of a larger drive. */
	if (sectors != drive->native_sectors || strtoull(address, NULL, 10) > last_lba)
		address = text("%" PRIu64, last_lba);
	return try_command(drive, text("set_max%s %s %svolatile", width, address,
				       permanent ? "non" : ""));
}

static bool try_set_max(struct drive *drive, uint64_t sectors, bool permanent)
{
	if (send_pair(drive, "_ext", sectors, permanent))
		return true;
	if (errno != EIO || !(reason_is(drive, "unsupported") || reason_is(drive, "other-width")))
		return false;
	if (send_pair(drive, "", sectors, permanent))
		return true;

	/* The address needs 48 bits after all: leave the reason why those were refused. */
	return errno == EINVAL && send_pair(drive, "_ext", sectors, permanent);
}

static bool try_set_amac(struct drive *drive, uint64_t sectors)
{
	return try_command(drive, text("amac_set %" PRIu64, sectors / drive->block_sectors - 1));
}

/* A lower cap removes the partition nodes, and follow_view() makes them again. */
void set_max(struct drive *drive, uint64_t sectors, bool permanent)
{
	bool has_amac = drive->extras & HPA_HAS_AMAC;

	if (has_amac && !permanent)
		refuse(drive, "unsupported", EXIT_REFUSED);
	if (!has_amac && !profile_has(drive, HPA_HAS_SET_MAX) && sectors == drive->native_sectors)
		return;
	if (sectors < drive->max_sectors)
		make_way(drive);
	if (!(has_amac ? try_set_amac(drive, sectors) : try_set_max(drive, sectors, permanent)))
		undo_and_explain(drive);
}

void store_note(struct drive *drive, struct note note)
{
	command(drive, text("note %s", format_note(note)));
}

/* For a note whose absence only makes hpactl refuse more. A table need not have metadata. */
void store_note_if_possible(struct drive *drive, struct note note)
{
	if (!drive->read_only && !try_command(drive, text("note %s", format_note(note))) &&
	    !reason_is(drive, "no-metadata"))
		explain(drive);
}

void freeze_cap(struct drive *drive)
{
	if (strcmp(status_value(drive, "security"), "frozen"))
		command(drive, drive->extras & HPA_HAS_AMAC ? "amac_freeze" : "set_max_freeze");
}

/* Security comes last, since a drive that it has locked refuses that freeze. */
void freeze_feature_sets(struct drive *drive)
{
	if ((drive->extras & HPA_HAS_DCO) && !strstr(status_value(drive, "freezes"), "dco"))
		command(drive, "dco_freeze");
	if (drive->extras & HPA_HAS_SANITIZE)
		command(drive, "sanitize_freeze");
	if (drive->extras & HPA_HAS_SECURITY)
		command(drive, "security_freeze");
}
