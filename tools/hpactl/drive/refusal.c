// SPDX-License-Identifier: GPL-2.0-only
/* Putting the reasons for which a drive refuses a command into words, with advice. */

#include "base/text.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/refusal.h"
#include "drive/sata-disk.h"

/* Each @ stands for the device's name. */
static const char * const advice[][2] = {
	{ "unsupported", "the profile of @ lacks this feature; 'generic' has them all" },
	{ "nv-used", "a drive takes one permanent change per reset, and @ has had it.\n"
		     "Run 'hpactl reset @ hard' and try again, or use --temporary" },
	{ "nv-in-offset", "@ is in offset mode; run 'hpactl offset @ off' first" },
	{ "no-hpa", "@ has no permanent hidden area; make one with 'hpactl hide @ SIZE'" },
	{ "locked", "@ is locked; run 'hpactl unlock @' first" },
	{ "frozen", "@ is frozen; only 'hpactl reset @ power' ends that" },
	{ "not-locked", "@ is not locked" },
	{ "wrong-password", "that is not the password; 'hpactl status @' shows the tries left" },
	{ "no-tries", "@ takes no more passwords until 'hpactl reset @ power'" },
	{ "other-width", "a 28-bit command set the cap of @, and cannot reach so far.\n"
			 "Run 'hpactl unhide @' and 'hpactl reset @ hard' first" },
	{ "unpaired", "another program is sending commands to @; try again" },
	{ "suspended", "@ is suspended; run 'dmsetup resume @' first" },
	{ "in-use", "@ is mounted, has a device stacked on it, or is open; stop that first" },
	{ "no-metadata", "@ has no metadata, so it can remember nothing.\n"
			 "Make it with 'hpactl create' and without --read-only, or change it only\n"
			 "with --temporary" },
	{ "no-sata", "cannot load sata_hpa_offset; 'modprobe sata_hpa_offset' says why" },
	{ "not-built", "this needs the whole module, not one that is built with MINIMAL=1" },
	{ "sata-failed", "the kernel could not make a SATA port for @; see dmesg" },
	{ "reload-pending", "another table is loaded for @; run 'dmsetup clear @' first" },
	{ "writeback-failed", "cached data could not be written to the disk of @; see dmesg" },
	{ "read-only", "@ is read-only, so a change cannot be stored; use --temporary" },
	{ "metadata-failed", "the state of @ could not be stored, so nothing changed; see dmesg" },
	{ "security-locked", "@ is locked by its ATA Security password; run 'hpactl unlock @'" },
	{ "erasing", "@ is being erased; 'hpactl status @' shows how far that is" },
	{ "sanitize-failed", "a sanitize of @ has failed, and it is closed until one succeeds" },
	{ "quirk", "@ has the quirk native-max-aborts, so only create can move its cap" },
};

/* What is different with Accessible Max Address */
static const char * const amac_advice[][2] = {
	{ "unsupported", "@ has amac, which has no offset mode, lock or temporary cap" },
	{ "nv-used", "a drive with amac takes one change per power cycle, and @ has had it.\n"
		     "Run 'hpactl reset @ power' and try again" },
	{ "read-only", "@ is read-only, so a change cannot be stored" },
};

_Noreturn void refuse(const struct drive *drive, const char *reason, int exit_code)
{
	const char *words = text("@ refused the command: %s", reason), *disk = sata_path(drive);

	for (size_t i = 0; i < ARRAY_SIZE(advice); i++)
		if (!strcmp(reason, advice[i][0]))
			words = advice[i][1];
	for (size_t i = 0; i < ARRAY_SIZE(amac_advice); i++)
		if (!strcmp(reason, amac_advice[i][0]) && (drive->extras & HPA_HAS_AMAC))
			words = amac_advice[i][1];
	if (!strcmp(reason, "unsupported") && !(drive->extras & HPA_HAS_AMAC) &&
	    strstr(table_of(drive), " like "))
		words = "@ is like a real drive that lacks this feature";
	if (!strcmp(reason, "in-use") && disk)
		words = text("%s, the disk of @, is mounted or in use; undo that first", disk);

	fprintf(stderr, "%s: ", program_invocation_short_name);
	for (; *words; words++)
		fputs(*words == '@' ? public_name(drive->name) : text("%c", *words), stderr);
	fputc('\n', stderr);
	leave(exit_code);
}

/* For what has to read the device */
void require_open(struct drive *drive)
{
	if (drive->suspended)
		refuse(drive, "suspended", EXIT_IN_USE);
	if (drive->closed)
		refuse(drive, drive->closed, EXIT_REFUSED);
}

/* For what goes round the drive, and must not go round its lock */
void require_unlocked(struct drive *drive)
{
	const char *security = status_value(drive, "security");

	require_open(drive);
	if (!strcmp(security, "locked") || !strcmp(security, "frozen"))
		refuse(drive, security, EXIT_REFUSED);
}

/* For what would start or save a mixture of two systems. @kinds are of enum unfinished. */
void require_finished(const struct drive *drive, unsigned int kinds)
{
	const char *words = unfinished_work(drive, kinds);

	if (words && (kinds & drive->note.unfinished & USER_AREA_UNFINISHED))
		fail(EXIT_UNSAFE,
		     "%s.\nTo keep the user area as it is, run 'hpactl restore %s --abandon'",
		     words, drive->name);
	if (words)
		fail(EXIT_UNSAFE, "%s", words);
}
