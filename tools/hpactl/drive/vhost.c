// SPDX-License-Identifier: GPL-2.0-only
/*
 * Passing the SATA disk to a virtual machine, through the kernel's SCSI target.
 *
 * QEMU is not our child, and the target does not tell whether a machine has it. So a
 * process stays behind, finds QEMU by the name on its command line, and waits for its end.
 */

#include <glob.h>
#include <libgen.h>
#include <poll.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/mount.h>
#include <sys/random.h>
#include <sys/syscall.h>
#include <time.h>

#include "hpactl.h"

#define CONFIGFS	"/sys/kernel/config"
#define TARGET		CONFIGFS "/target"
#define ADAPTER_BASE	484000		/* far from the numbers that targetcli gives */
#define PORTAL		TARGET "/vhost/%s/tpgt_1"
#define START_SECONDS	60
#define POLL_MS		200

static struct drive exported;
static const char *half_made;
static int lock_fd = -1;
static bool must_detach;
static sig_atomic_t told_to_end;

/* Its name ends with the target's. */
static char *store_of(const struct drive *drive, const char *wwpn)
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

static void unlock_exports(void)
{
	close(lock_fd);
	lock_fd = -1;
}

/* Whatever there is of it. The store goes last, since that is how the rest is found. */
static void take_down(const char *store)
{
	const char *wwpn = strrchr(store, '-') + 1, *portal = text(PORTAL, wwpn);

	unlink(text("%s/lun/lun_0/disk", portal));
	rmdir(text("%s/lun/lun_0", portal));

	/* A machine that is ending keeps the portal until its last thread has gone. */
	for (int tries = 0; rmdir(portal) && errno != ENOENT;)
		if (!keep_waiting(&tries))
			return;
	rmdir(text(TARGET "/vhost/%s", wwpn));
	rmdir(store);
	rmdir(dirname(text("%s", store)));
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
static pid_t find_vm(const char *wwpn, bool *is_named)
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
			take_down(found.gl_pathv[i]);
	globfree(&found);
	if (!was_locked)
		unlock_exports();
}

/* Unless the name has passed to another device meanwhile */
static void detach_again(void)
{
	struct drive drive;

	if (must_detach && look_up(&drive, exported.name) && drive.number == exported.number &&
	    drive.sata_host == exported.sata_host) {
		require_sata_unused(&drive, "so it stays attached");
		detach_sata(&drive);
		follow_view(&drive);
	}
}

static void undo_half_made(void)
{
	if (half_made)
		take_down(half_made);
	if (half_made && must_detach)
		send_message(&exported, "detach_sata");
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

static void load_target(void)
{
	const char * const argv[] = { "modprobe", "-a", "target_core_pscsi", "vhost_scsi", NULL };

	if (run_program(argv))
		fail(EXIT_SYSTEM, "--sata needs the modules target_core_pscsi and vhost_scsi");
	if (access(TARGET, F_OK) && mount("configfs", CONFIGFS, "configfs", 0, NULL))
		fail_errno("cannot mount " CONFIGFS);
}

static void build(const struct drive *drive, const char *store, const char *wwpn)
{
	const char *portal = text(PORTAL, wwpn);

	must_mkdir(dirname(text("%s", store)));
	must_mkdir(store);
	put(store, "control",
	    text("scsi_host_id=%d,scsi_channel_id=0,scsi_target_id=0,scsi_lun_id=0",
		 drive->sata_host));
	put(store, "udev_path", sata_path(drive));
	put(store, "enable", "1");

	must_mkdir(TARGET "/vhost");
	must_mkdir(text(TARGET "/vhost/%s", wwpn));
	must_mkdir(portal);
	put(portal, "nexus", wwpn);
	must_mkdir(text("%s/lun/lun_0", portal));
	if (symlink(store, text("%s/lun/lun_0/disk", portal)))
		fail_errno("cannot give %s to the SCSI target", sata_path(drive));
}

static void on_signal(int number)
{
	__atomic_store_n(&told_to_end, true, __ATOMIC_RELAXED);
}

static void await_exit(pid_t pid)
{
	struct pollfd process = { syscall(SYS_pidfd_open, pid, 0), POLLIN };

	poll(&process, 1, process.fd < 0 ? POLL_MS : -1);
	close(process.fd);
}

static time_t seconds_since_boot(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec;
}

/* A signal does not take the disk from a machine that has it. */
static void await_vm(const char *store, const char *wwpn)
{
	time_t idle_since = seconds_since_boot();
	bool is_named, has_run = false;

	while (!access(store, F_OK)) {
		pid_t vm = find_vm(wwpn, &is_named);

		if (vm) {
			await_exit(vm);
			has_run = true;
			continue;
		}
		if (is_named)
			idle_since = seconds_since_boot();
		if (has_run || __atomic_load_n(&told_to_end, __ATOMIC_RELAXED) ||
		    seconds_since_boot() - idle_since > START_SECONDS)
			return;
		poll(NULL, 0, POLL_MS);
	}
}

static _Noreturn void watch(const char *store, const char *wwpn)
{
	struct sigaction catch = { .sa_handler = on_signal };
	int null = must_open("/dev/null", O_RDWR);

	setsid();
	sigaction(SIGTERM, &catch, NULL);
	sigaction(SIGINT, &catch, NULL);
	sigaction(SIGHUP, &catch, NULL);
	for (int fd = 0; fd < 3; fd++)
		dup2(null, fd);
	release_mapper();
	unlock_exports();
	syscall(SYS_close_range, 3, ~0U, 0);
	if (chdir("/"))
		exit(EXIT_SYSTEM);

	await_vm(store, wwpn);
	lock_exports(&exported);
	if (access(store, F_OK))
		exit(0);
	take_down(store);
	detach_again();
	exit(0);
}

/* Needs the lock. Return the target's name. With @detaches, the port ends with the machine. */
char *export_to_vm(struct drive *drive, bool detaches)
{
	uint64_t number = 0;
	char *wwpn, *store;
	pid_t watcher;

	if (getrandom(&number, sizeof(number), 0) < 0)
		fail_errno("cannot make a name for the SCSI target");
	/* The prefix 3 is for names that are given locally. */
	wwpn = text("naa.3%015" PRIx64, number >> 4);
	store = store_of(drive, wwpn);
	exported = *drive;
	must_detach = detaches;
	half_made = store;
	atexit(undo_half_made);

	load_target();
	/* The target insists on opening it for writing. The drive still refuses writes. */
	if (drive->read_only)
		set_read_only(sata_path(drive), false);
	build(drive, store, wwpn);

	fflush(NULL);
	watcher = fork();
	if (watcher < 0)
		fail_errno("cannot start a process to wait for the virtual machine");
	half_made = NULL;
	if (!watcher)
		watch(store, wwpn);
	return wwpn;
}
