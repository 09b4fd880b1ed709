// SPDX-License-Identifier: GPL-2.0-only
/* Commands to the drive. The kernel decides, and this puts its reasons into words. */

#include <glob.h>

#include "hpactl.h"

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
	{ "in-use", "@ is mounted, or another device is stacked on it; undo that first.\n"
		    "With --exclusive-switch, nothing may have it open" },
	{ "no-sata", "cannot load sata_hpa_offset; 'modprobe sata_hpa_offset' says why" },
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

static bool reason_is(const struct drive *drive, const char *reason)
{
	return !strcmp(drive->refusal, reason);
}

static _Noreturn void refuse(const struct drive *drive, const char *reason, int exit_code)
{
	const char *words = text("@ refused the command: %s", reason);

	for (size_t i = 0; i < ARRAY_SIZE(advice); i++)
		if (!strcmp(reason, advice[i][0]))
			words = advice[i][1];
	for (size_t i = 0; i < ARRAY_SIZE(amac_advice); i++)
		if (!strcmp(reason, amac_advice[i][0]) && (drive->extras & HPA_HAS_AMAC))
			words = amac_advice[i][1];
	if (!strcmp(reason, "in-use") && sata_disk(drive))
		words = text("%s, the disk of @, is mounted or in use; undo that first",
			     sata_path(drive));

	fprintf(stderr, "%s: ", program_invocation_short_name);
	for (; *words; words++)
		fputs(*words == '@' ? drive->name : text("%c", *words), stderr);
	fputc('\n', stderr);
	exit(exit_code);
}

/* For a message that has just failed */
static _Noreturn void explain(const struct drive *drive)
{
	int error = errno;

	if (error == EIO && (reason_is(drive, "no-sata") || reason_is(drive, "sata-failed")))
		refuse(drive, drive->refusal, EXIT_SYSTEM);
	if (error != EIO && error != EBUSY)
		fail_errno("cannot send a command to '%s'", drive->name);
	refuse(drive, drive->refusal, error == EBUSY ? EXIT_IN_USE : EXIT_REFUSED);
}

static bool module_explains(void)
{
	FILE *file = fopen("/sys/module/dm_hpa_offset/version", "re");
	char version[32] = "";

	if (!file)
		return false;
	if (!fgets(version, sizeof(version), file))
		*version = 0;
	fclose(file);
	return strverscmp(version, "1.5") >= 0;
}

/* Return the reply, or NULL with errno and the drive's refusal set. */
static char *try_command(struct drive *drive, const char *message)
{
	bool explains = module_explains();
	char *reply = send_message(drive, explains ? text("explain %s", message) : message);
	int error = errno, length = 0;
	char reason[32] = "";

	if (reply && explains &&
	    sscanf(reply, "errno=%d reason=%31s %n", &error, reason, &length) == 2)
		reply = error ? NULL : reply + length;

	if (!look_up(drive, drive->name) && !reply)
		fail(EXIT_NO_DEVICE, "'%s' has been removed meanwhile", drive->name);
	/* An older module has only the status, where another command may have replaced it. */
	drive->refusal = *reason || reply ? text("%s", reason) : status_value(drive, "reason");
	errno = error;
	return reply;
}

void command(struct drive *drive, const char *message)
{
	if (!try_command(drive, message))
		explain(drive);
}

/* For a switch of offset mode or an attach, which the kernel refuses under partition nodes */
void command_without_partitions(struct drive *drive, const char *message)
{
	struct drive after;
	int error;

	if (drive->suspended)
		refuse(drive, "suspended", EXIT_IN_USE);
	remove_partitions(drive);
	error = try_command(drive, message) ? 0 : errno;
	after = *drive;
	update_partitions(drive);
	errno = error;
	if (error)
		explain(&after);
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

void set_max(struct drive *drive, uint64_t sectors, bool permanent)
{
	if (drive->extras & HPA_HAS_AMAC) {
		if (!permanent)
			refuse(drive, "unsupported", EXIT_REFUSED);
		command(drive, text("amac_set %" PRIu64, sectors / drive->block_sectors - 1));
	} else if (!try_set_max(drive, sectors, permanent)) {
		explain(drive);
	}
}

/* For a new device, which has nothing temporary to lose */
void allow_permanent_change(struct drive *drive)
{
	command(drive, drive->extras & HPA_HAS_AMAC ? "reset power" : "reset hard");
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

/* Name one program that has the device open, or return NULL. */
const char *find_user(dev_t number)
{
	glob_t fds = {};
	struct stat st;

	glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &fds);
	for (size_t i = 0; i < fds.gl_pathc; i++) {
		int pid = atoi(fds.gl_pathv[i] + strlen("/proc/"));
		char name[16] = "";
		int fd;

		if (stat(fds.gl_pathv[i], &st) || !S_ISBLK(st.st_mode) || st.st_rdev != number)
			continue;
		fd = open(text("/proc/%d/comm", pid), O_RDONLY | O_CLOEXEC);
		if (read(fd, name, sizeof(name) - 1) > 0)
			return text("%s (process %d)", strtok(name, "\n"), pid);
	}
	return NULL;
}

/* By default the kernel heeds only exclusive holders, and a virtual machine is not one. */
void require_unused(struct drive *drive, const char *otherwise)
{
	dev_t busy;

	require_sata_unused(drive, otherwise);
	for (int tries = 0;
	     drive->open_count > count_partitions(drive, &busy) + (drive->sata_host >= 0) || busy;
	     look_up(drive, drive->name))
		if (!keep_waiting(&tries))
			fail(EXIT_IN_USE, "%s is in use by %s; %s",
			     busy ? sysfs(busy, "dm/name") : drive->name,
			     find_user(busy ?: drive->number) ?: SOME_HOLDER, otherwise);
}
