// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding and stopping the qemu-nbd that serves an image. serve.c starts it.
 *
 * The nbd device's label names the server, the format and the image. Nothing here depends on a
 * process number, which means something else in each container.
 */

#include <linux/major.h>
#include <linux/nbd.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include "base/file.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "image/loop.h"
#include "image/server.h"

#define STOP_MS	300000
#define TICK_MS	20

char *server_label(const char *log, const char *format, const char *image)
{
	return text("hpactl %s %s %s", log, format, image);
}

char *server_socket(const char *log)
{
	return text("%s.socket", log);
}

static void read_label(struct server *server)
{
	const char *label = sysfs(server->number, "backend") ?: "";
	char *log, *format, *image;

	if (sscanf(label, "hpactl %ms %ms %m[^\n]", &log, &format, &image) != 3)
		return;
	*server = (struct server) { server->number, image, format, server_socket(log), log };
}

/* The server below a block device. Its number is 0 if hpactl has started none. */
struct server server_of(dev_t number)
{
	struct server server = { origin_of(number).device };

	if (major(server.number) == NBD_MAJOR)
		read_label(&server);
	return server.image ? server : (struct server) {};
}

/* Words to add when @path is locked by a server that no drive may be using */
const char *blame_server(const char *path)
{
	const char *image = realpath(path, NULL) ?: path;

	for (dev_t *nbd = find_devices("/sys/block/nbd*"); *nbd; nbd++)
		if (!strcmp(server_of(*nbd).image ?: "", image))
			return text(".\nIf no device uses %s, run 'qemu-nbd --disconnect %s'",
				    node_of(*nbd), node_of(*nbd));
	return "";
}

/* The server and its watcher share a lock on their log, which the watcher removes last of all. */
static enum { NO_LOG, RUNNING, KILLED } state_of(const struct server *server)
{
	int fd = server->log ? open(server->log, O_RDONLY | O_CLOEXEC) : -1;
	bool locked;

	if (fd < 0)
		return NO_LOG;
	locked = flock(fd, LOCK_SH | LOCK_NB);
	close(fd);
	return locked ? RUNNING : KILLED;
}

/* Without a log, the server may be in another container. Only a read can tell. */
bool server_has_ended(const struct server *server)
{
	bool answers;
	int fd;

	if (!server->log || state_of(server) == RUNNING)
		return false;
	fd = open(node_of(server->number), O_RDONLY | O_DIRECT | O_CLOEXEC);
	if (fd < 0)
		return false;
	answers = pread(fd, chunk, SECTOR_BYTES, 0) == SECTOR_BYTES;
	close(fd);
	return !answers;
}

/*
 * Keep the device from ending and going to another image. Return a descriptor, or -1 if
 * that has already happened.
 */
int hold_server(const struct server *server)
{
	int fd = server->number ? open(node_of(server->number), O_RDONLY | O_CLOEXEC) : -1;

	if (fd < 0 || !strcmp(server_of(server->number).socket ?: "", server->socket))
		return fd;
	close(fd);
	return -1;
}

/* The kernel lets the requests that a dead server had taken wait for ever. This fails them. */
void fail_requests(const struct server *server)
{
	int fd;

	/* Look before opening: a device that has been given to another image is not ours. */
	if (strcmp(server_of(server->number).socket ?: "", server->socket))
		return;
	fd = hold_server(server);
	if (fd >= 0) {
		ioctl(fd, NBD_CLEAR_SOCK);
		close(fd);
	}
}

/* Do the watcher's job, if it was killed together with the server. */
void clear_up_killed_server(const struct server *server)
{
	if (state_of(server) != KILLED)
		return;
	fail_requests(server);
	unlink(server->socket);
	unlink(server->log);
}

/* Close @held, from hold_server(), and wait until the image is closed. If not, errno says why. */
bool stop_server(const struct server *server, int held)
{
	int error = held >= 0 && fsync(held) ? errno : 0;

	if (held >= 0) {
		ioctl(held, NBD_DISCONNECT);
		close(held);
	}
	for (int waited = 0; state_of(server) == RUNNING && error != ETIMEDOUT; waited += TICK_MS) {
		if (waited > STOP_MS)
			error = ETIMEDOUT;
		usleep(TICK_MS * 1000);
	}
	errno = error;
	return !error;
}
