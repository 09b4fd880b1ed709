// SPDX-License-Identifier: GPL-2.0-only
/* Passing the SATA disk to a virtual machine, through the kernel's SCSI target. */

#include <glob.h>
#include <libgen.h>
#include <sys/file.h>
#include <sys/mount.h>
#include <sys/random.h>

#include "base/file.h"
#include "base/program.h"
#include "base/retry.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "drive/drive.h"
#include "drive/sata-disk.h"
#include "drive/vhost.h"

#define CONFIGFS	"/sys/kernel/config"
#define TARGET		CONFIGFS "/target"
#define ADAPTER_BASE	484000		/* far from the numbers that targetcli gives */
#define PORTAL		TARGET "/vhost/%s/tpgt_1"

static int lock_fd = -1;

/* A name for a target. The prefix 3 is for names that are given locally. */
char *new_wwpn(void)
{
	uint64_t number = 0;

	if (getrandom(&number, sizeof(number), 0) < 0)
		fail_errno("cannot make a name for the SCSI target");
	return text("naa.3%015" PRIx64, number >> 4);
}

/* The SCSI target neither tells a machine the disk's largest transfer, nor splits a larger one. */
bool needs_transfer_limit(const struct drive *drive)
{
	return !profile_has(drive, HPA_HAS_LBA48);
}

/* For QEMU's -device */
char *vhost_device(const struct drive *drive, const char *wwpn)
{
	return text("vhost-scsi-pci,wwpn=%s%s", wwpn,
		    needs_transfer_limit(drive) ? ",max_sectors=256" : "");
}

/* Its name ends with the target's. */
char *store_of(const struct drive *drive, const char *wwpn)
{
	return text(TARGET "/core/pscsi_%u/hpactl-%s", ADAPTER_BASE + minor(drive->number), wwpn);
}

/* Until we exit, so that the end of one machine cannot undo the start of the next */
void lock_exports(const struct drive *drive)
{
	if (lock_fd >= 0)
		return;
	lock_fd = open(sysfs_path(drive->number, "dm"), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	flock(lock_fd, LOCK_EX);
}

void unlock_exports(void)
{
	close(lock_fd);
	lock_fd = -1;
}

static void remove_lun(const char *portal)
{
	unlink(text("%s/lun/lun_0/disk", portal));
	rmdir(text("%s/lun/lun_0", portal));
}

static void remove_store(const char *store)
{
	rmdir(store);
	rmdir(dirname(text("%s", store)));
}

/* The portal stays, and so does any machine that has it. */
void take_down_disk(const char *store)
{
	remove_lun(text(PORTAL, strrchr(store, '-') + 1));
	remove_store(store);
}

/* Whatever there is of it. The store goes last, since that is how the rest is found. */
void take_down_target(const char *store)
{
	const char *wwpn = strrchr(store, '-') + 1, *portal = text(PORTAL, wwpn);

	remove_lun(portal);

	/* A machine that is ending keeps the portal until its last thread has gone. */
	for (int tries = 0; rmdir(portal) && errno != ENOENT;)
		if (!keep_waiting(&tries))
			return;
	rmdir(text(TARGET "/vhost/%s", wwpn));
	remove_store(store);
}

/* This runs for as long as the machine, so it allocates nothing that it does not free. */
static bool has_argument(const char *cmdline, const char *wwpn)
{
	FILE *file = fopen(cmdline, "re");
	bool found = false;
	char *word = NULL;
	size_t size;

	while (file && !found && getdelim(&word, &size, 0, file) > 0)
		found = strstr(word, wwpn);
	if (file)
		fclose(file);
	free(word);
	return found;
}

static bool has_vhost_open(pid_t pid)
{
	char pattern[32], target[32];
	bool found = false;
	glob_t fds = {};

	snprintf(pattern, sizeof(pattern), "/proc/%d/fd/*", pid);
	glob(pattern, GLOB_NOSORT, NULL, &fds);
	for (size_t i = 0; i < fds.gl_pathc && !found; i++) {
		memset(target, 0, sizeof(target));
		found = readlink(fds.gl_pathv[i], target, sizeof(target) - 1) > 0 &&
			!strcmp(target, "/dev/vhost-scsi");
	}
	globfree(&fds);
	return found;
}

/* Return its process, or 0. @is_named tells of one that may be about to become it. */
pid_t find_vm(const char *wwpn, bool *is_named)
{
	glob_t all = {};
	pid_t vm = 0;

	*is_named = false;
	glob("/proc/[0-9]*/cmdline", GLOB_NOSORT, NULL, &all);
	for (size_t i = 0; i < all.gl_pathc && !vm; i++) {
		pid_t pid = atoi(all.gl_pathv[i] + strlen("/proc/"));

		if (!has_argument(all.gl_pathv[i], wwpn))
			continue;
		*is_named = true;
		vm = has_vhost_open(pid) ? pid : 0;
	}
	globfree(&all);
	return vm;
}

/* One that no machine has: it has not started, or its watcher was killed. */
void end_idle_export(const struct drive *drive)
{
	bool was_locked = lock_fd >= 0, is_named;
	glob_t found = {};

	lock_exports(drive);
	glob(store_of(drive, "*"), 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (!find_vm(strrchr(found.gl_pathv[i], '-') + 1, &is_named))
			take_down_target(found.gl_pathv[i]);
	globfree(&found);
	if (!was_locked)
		unlock_exports();
}

static void put(const char *directory, const char *name, const char *value)
{
	const char *path = text("%s/%s", directory, name);
	int fd = must_open(path, O_WRONLY);

	write_at(fd, value, strlen(value), 0, path);
	close(fd);
}

static void must_mkdir(const char *directory)
{
	if (mkdir(directory, 0755) && errno != EEXIST)
		fail_errno("cannot make '%s'", directory);
}

void load_target(void)
{
	const char * const argv[] = { "modprobe", "-a", "target_core_pscsi", "vhost_scsi", NULL };

	if (run_program(argv))
		fail(EXIT_SYSTEM, "--sata needs the modules target_core_pscsi and vhost_scsi");
	if (access(TARGET, F_OK) && mount("configfs", CONFIGFS, "configfs", 0, NULL))
		fail_errno("cannot mount " CONFIGFS);
}

/* What a machine connects to. It can be without a disk. */
void build_portal(const char *wwpn)
{
	must_mkdir(TARGET "/vhost");
	must_mkdir(text(TARGET "/vhost/%s", wwpn));
	must_mkdir(text(PORTAL, wwpn));
	put(text(PORTAL, wwpn), "nexus", wwpn);
}

/* The store comes first, and the portal too if it is not there yet. */
void build_disk(const struct drive *drive, const char *store, const char *wwpn)
{
	const char *portal = text(PORTAL, wwpn);

	/* The target insists on opening it for writing. The drive still refuses writes. */
	if (drive->read_only)
		set_read_only(must_sata_path(drive), false);
	must_mkdir(dirname(text("%s", store)));
	must_mkdir(store);
	put(store, "control",
	    text("scsi_host_id=%d,scsi_channel_id=0,scsi_target_id=0,scsi_lun_id=0",
		 drive->sata_host));
	put(store, "udev_path", must_sata_path(drive));
	put(store, "enable", "1");

	if (access(portal, F_OK))
		build_portal(wwpn);
	must_mkdir(text("%s/lun/lun_0", portal));
	if (symlink(store, text("%s/lun/lun_0/disk", portal)))
		fail_errno("cannot give the disk of %s to the SCSI target", drive->name);
}
