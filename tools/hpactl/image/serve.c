// SPDX-License-Identifier: GPL-2.0-only
/*
 * Starting a qemu-nbd for an image that is not raw.
 *
 * A child of hpactl, the watcher, starts the server and connects an nbd device to it. The
 * device ends with its last user, and the server with the device. So nothing is left behind
 * if hpactl is killed. If instead the server dies, the watcher fails the requests that were
 * waiting for it.
 */

#include <poll.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>

#include "base/file.h"
#include "base/program.h"
#include "base/signals.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "base/undo.h"
#include "image/disk.h"
#include "image/nbd.h"
#include "image/serve.h"
#include "image/server.h"

#define TICK_MS		20

/* The watcher's descriptors, after the standard ones */
enum { IMAGE_FD = 3, PARENT_FD, FIRST_UNUSED_FD };

/* In hpactl itself */
static pid_t watcher;
static int watcher_socket = -1, held = -1;
static struct server server;

/* In the watcher */
static char log_path[] = RUN_DIRECTORY "/server-XXXXXX";
static pid_t qemu_nbd;

static void remove_files(void)
{
	unlink(server_socket(log_path));
	unlink(log_path);
}

/* For a server that has not been given any request yet */
static void kill_server(void)
{
	kill(qemu_nbd, SIGKILL);
	wait_for(qemu_nbd);
}

static _Noreturn void tell_why(const struct disk *image, const char *format, int log)
{
	char said[1024] = "";

	cancel_undo(kill_server);
	if (wait_for(qemu_nbd) == NOT_INSTALLED)
		fail(EXIT_SYSTEM, "--format %s needs qemu-nbd, which is not installed.\n"
		     "On Debian it is in qemu-utils", format);
	if (pread(log, said, sizeof(said) - 1, 0) > 0)
		*strchrnul(said, '\n') = 0;
	fail(strstr(said, "\" lock") ? EXIT_IN_USE : EXIT_SYSTEM, "cannot open '%s' as %s: %s",
	     image->path, format, said);
}

/* Return a socket on which the server has begun to speak, or -1 if it has ended. */
static int await_greeting(void)
{
	struct sockaddr_un address = { AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	struct pollfd events[] = { { PARENT_FD, POLLIN }, { -1, POLLIN } };

	if (fd < 0)
		fail_errno("cannot open a socket");
	strcpy(address.sun_path, server_socket(log_path));
	while (!has_ended(qemu_nbd)) {
		if (events[1].fd < 0 && !connect(fd, (void *)&address, sizeof(address)))
			events[1].fd = fd;
		poll(events, ARRAY_SIZE(events), TICK_MS);
		if (events[0].revents)
			leave(EXIT_SYSTEM);	/* hpactl has given up */
		if (events[1].revents)
			return fd;
	}
	return -1;
}

/* Return a descriptor of the nbd device. */
static int start_server(const struct disk *image, const char *path, const char *format,
			bool read_only, int log)
{
	/* The second client is for holes.c. */
	const char * const argv[] = {
		"qemu-nbd", "--shared=2", text("--socket=%s", server_socket(log_path)),
		text("--format=%s", format), "--discard=unmap",
		read_only ? "--read-only" : "--detect-zeroes=unmap", path, NULL,
	};
	int socket, device;

	/* It claims no block device by itself, so its standard input does that. */
	qemu_nbd = start_program(argv, IMAGE_FD, log, log, true);
	push_undo(kill_server);
	close(IMAGE_FD);

	socket = await_greeting();
	device = socket < 0 ? -1 : connect_nbd(socket, server_label(log_path, format, path));
	if (device < 0)
		tell_why(image, format, log);
	cancel_undo(kill_server);
	close(socket);
	return device;
}

static _Noreturn void watch(const struct disk *image, const char *format, bool read_only)
{
	const char *path = realpath(image->path, NULL);
	int log, device, null;
	struct stat st;
	char byte;

	/* At a shutdown, it has to outlast the server. */
	hold_signals();
	setsid();
	if (!path || chdir("/"))
		fail_errno("cannot find '%s'", image->path);
	reach_nbd_driver();

	/* Only root may reach the socket. */
	mkdir(RUN_DIRECTORY, 0700);
	log = mkostemp(log_path, O_CLOEXEC);
	if (log < 0 || flock(log, LOCK_EX))
		fail_errno("cannot make a file in '" RUN_DIRECTORY "'");
	push_undo(remove_files);

	device = start_server(image, path, format, read_only, log);
	fstat(device, &st);
	server = server_of(st.st_rdev);
	null = open("/dev/null", O_RDWR);
	for (int fd = 0; fd <= STDERR_FILENO; fd++)
		dup2(null, fd);

	/* Keep the device until hpactl has opened it too, or has ended. */
	if (write(PARENT_FD, &st.st_rdev, sizeof(st.st_rdev)) > 0)
		while (read(PARENT_FD, &byte, 1) > 0)
			;
	close(device);

	wait_for(qemu_nbd);
	fail_requests(&server);
	leave(0);
}

/* The watcher must keep none of hpactl's locks, nor anything else that hpactl has open. */
static void keep_only(int image, int parent)
{
	image = fcntl(image, F_DUPFD, FIRST_UNUSED_FD);
	parent = fcntl(parent, F_DUPFD, FIRST_UNUSED_FD);
	if (dup2(image, IMAGE_FD) < 0 || dup2(parent, PARENT_FD) < 0)
		fail_errno("cannot start qemu-nbd");
	syscall(SYS_close_range, FIRST_UNUSED_FD, ~0U, 0);
}

/* For one that has not been kept */
void end_server(void)
{
	cancel_undo(end_server);
	close(watcher_socket);
	if (held < 0 || stop_server(&server, held) || errno != ETIMEDOUT)
		wait_for(watcher);
	held = -1;
}

/* Call this once something else has the device open. */
void keep_server(void)
{
	cancel_undo(end_server);
	close(held);
	held = -1;
}

static dev_t await_device(void)
{
	struct pollfd answer = { watcher_socket, POLLIN };
	dev_t number;

	while (poll(&answer, 1, TICK_MS) <= 0)
		stop_if_interrupted(0);
	if (read(watcher_socket, &number, sizeof(number)) == sizeof(number))
		return number;

	/* The watcher has said why. */
	cancel_undo(end_server);
	leave(wait_for(watcher) ?: EXIT_SYSTEM);
}

/* The server is stopped at exit, if keep_server() is not called. */
struct disk serve(const struct disk *image, const char *format, bool read_only)
{
	struct flock unlock = { .l_type = F_UNLCK };
	int ends[2], fd = read_only ? must_open("/dev/null", O_RDONLY) : claim(image, false);

	/* qemu-nbd takes locks of its own. */
	fcntl(image->fd, F_OFD_SETLK, &unlock);
	hold_signals();
	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
		fail_errno("cannot start qemu-nbd");
	watcher = fork_afresh();
	if (watcher < 0)
		fail_errno("cannot start qemu-nbd");
	if (!watcher) {
		keep_only(fd, ends[1]);
		watch(image, format, read_only);
	}
	close(ends[1]);
	watcher_socket = ends[0];
	push_undo(end_server);

	server = server_of(await_device());
	held = hold_server(&server);
	if (held < 0)
		fail(EXIT_SYSTEM, "the qemu-nbd for '%s' has ended", image->path);
	close(watcher_socket);
	watcher_socket = -1;

	fd = must_open(node_of(server.number), read_only ? O_RDONLY : O_RDWR);
	flock(fd, LOCK_EX | LOCK_NB);
	return describe(fd, image->path);
}
