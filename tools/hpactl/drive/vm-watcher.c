// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping a SCSI target for as long as its virtual machine runs.
 *
 * QEMU is not our child, and the target does not tell whether a machine has it. So a
 * process stays behind, finds QEMU by the name on its command line, and waits for its end.
 */

#include <poll.h>
#include <sys/syscall.h>
#include <time.h>

#include "base/file.h"
#include "base/signals.h"
#include "base/text.h"
#include "base/undo.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/sata.h"
#include "drive/users.h"
#include "drive/vhost.h"
#include "drive/view.h"
#include "drive/vm-watcher.h"

#define START_SECONDS	60
#define POLL_MS		200

static struct drive exported;
static const char *half_made;
static bool must_detach;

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
	take_down_target(half_made);
	if (must_detach)
		send_message(&exported, "detach_sata");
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
		if (has_run || is_interrupted(0) ||
		    seconds_since_boot() - idle_since > START_SECONDS)
			return;
		poll(NULL, 0, POLL_MS);
	}
}

static _Noreturn void watch(const char *store, const char *wwpn)
{
	int null = must_open("/dev/null", O_RDWR);

	setsid();
	handle_signals();
	for (int fd = 0; fd < 3; fd++)
		dup2(null, fd);
	release_mapper();
	unlock_exports();
	syscall(SYS_close_range, 3, ~0U, 0);
	if (chdir("/"))
		leave(EXIT_SYSTEM);

	await_vm(store, wwpn);
	lock_exports(&exported);
	if (access(store, F_OK))
		leave(0);
	take_down_target(store);
	detach_again();
	leave(0);
}

/* Needs the lock. Return the target's name. With @detaches, the port ends with the machine. */
char *export_to_vm(struct drive *drive, bool detaches)
{
	char *wwpn = new_wwpn(), *store = store_of(drive, wwpn);
	pid_t watcher;

	exported = *drive;
	must_detach = detaches;
	half_made = store;
	push_undo(undo_half_made);

	load_target();
	build_disk(drive, store, wwpn);

	fflush(NULL);
	watcher = fork();
	if (watcher < 0)
		fail_errno("cannot start a process to wait for the virtual machine");
	cancel_undo(undo_half_made);
	if (!watcher)
		watch(store, wwpn);
	return wwpn;
}
