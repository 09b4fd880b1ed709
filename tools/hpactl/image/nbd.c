// SPDX-License-Identifier: GPL-2.0-only
/*
 * Serving a container through qemu-nbd. Nothing is kept on file: the kernel names the
 * process of each nbd device, and its arguments tell whether hpactl started it.
 */

#include <linux/major.h>
#include <linux/nbd.h>
#include <poll.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "hpactl.h"

#define NBD_DEVICES	"/sys/block/nbd*"
#define STOP_SECONDS	300

static struct server unkept;

static char *socket_of(dev_t number)
{
	return text(RUN_DIRECTORY "/%s.socket", kernel_name(number));
}

/* The kernel gives a thread. */
static pid_t process_of(pid_t thread)
{
	return related_process(thread, "Tgid:");
}

/* The server below a block device */
struct server server_of(dev_t number)
{
	struct server server = { origin_of(number).device }, none = {};
	FILE *arguments;
	char *word = NULL;
	size_t size;

	if (major(server.number) != NBD_MAJOR)
		return none;
	server.pid = process_of(sysfs_number(server.number, "pid"));
	arguments = fopen(text("/proc/%d/cmdline", server.pid), "re");
	if (!arguments)
		return none;

	for (; getdelim(&word, &size, 0, arguments) > 0; word = NULL) {
		if (starts_with(word, "--format="))
			server.format = strchr(word, '=') + 1;
		if (!strcmp(word, text("--socket=%s", socket_of(server.number))))
			server.socket = strchr(word, '=') + 1;
		server.image = word;
	}
	fclose(arguments);
	return server.socket ? server : none;
}

/* Words to add when @path is locked by a server that 'dmsetup remove' has left behind */
const char *blame_server(const char *path)
{
	const char *image = realpath(path, NULL) ?: path;

	for (dev_t *nbd = find_devices(NBD_DEVICES); *nbd; nbd++)
		if (!strcmp(server_of(*nbd).image ?: "", image))
			return text(".\nIf no device uses %s, run 'qemu-nbd --disconnect %s'",
				    node_of(*nbd), node_of(*nbd));
	return "";
}

/* Return once the image is closed. If that fails, errno says why. */
bool stop_server(const struct server *server)
{
	struct pollfd process = { syscall(SYS_pidfd_open, server->pid, 0), POLLIN };
	int fd = open(node_of(server->number), O_RDONLY | O_CLOEXEC);
	int error = fd < 0 || fsync(fd) ? errno : 0;

	if (fd < 0 || ioctl(fd, NBD_DISCONNECT))
		kill(server->pid, SIGTERM);
	close(fd);
	if (process.fd >= 0 && !poll(&process, 1, STOP_SECONDS * 1000))
		error = ETIMEDOUT;
	close(process.fd);
	waitpid(server->pid, NULL, WNOHANG);
	errno = error;
	return !error;
}

static void stop_unkept(void)
{
	if (unkept.pid)
		stop_server(&unkept);
}

void keep_server(void)
{
	unkept.pid = 0;
}

/* Not one that is still held after its server has died: the holder would get our image. */
static dev_t find_free_device(void)
{
	for (dev_t *nbd = find_devices(NBD_DEVICES); *nbd; nbd++) {
		int fd;

		if (sysfs(*nbd, "pid") || sysfs_number(*nbd, "size"))
			continue;
		fd = open(node_of(*nbd), O_RDONLY | O_EXCL | O_CLOEXEC);
		if (fd >= 0 && !close(fd))
			return *nbd;
	}
	fail(EXIT_SYSTEM, "every nbd device is in use; the module's nbds_max can allow more");
}

static _Noreturn void tell_why(const struct disk *image, const char *format, int status, int log)
{
	char said[1024] = "";

	if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_INSTALLED)
		fail(EXIT_SYSTEM, "--format %s needs qemu-nbd, which is not installed.\n"
		     "On Debian it is in qemu-utils", format);
	if (pread(log, said, sizeof(said) - 1, 0) > 0)
		*strchrnul(said, '\n') = 0;
	fail(strstr(said, "\" lock") ? EXIT_IN_USE : EXIT_SYSTEM, "cannot open '%s' as %s: %s",
	     image->path, format, said);
}

static pid_t start_server(dev_t nbd, const struct disk *image, const char *format, bool read_only,
			  bool outlives_us)
{
	/* --verbose keeps it in the foreground. The second client is for holes.c. */
	const char * const argv[] = {
		"qemu-nbd", "--verbose", "--shared=2", text("--socket=%s", socket_of(nbd)),
		text("--connect=%s", node_of(nbd)), text("--format=%s", format),
		"--discard=unmap", read_only ? "--read-only" : "--detect-zeroes=unmap",
		realpath(image->path, NULL), NULL,
	};
	struct flock unlock = { .l_type = F_UNLCK };
	int status, log = memfd_create("qemu-nbd", MFD_CLOEXEC);
	pid_t pid;

	/* It takes locks of its own, but claims no block device: its standard input does that. */
	fcntl(image->fd, F_OFD_SETLK, &unlock);
	pid = start_program(argv, read_only ? -1 : claim(image, false), log, log, outlives_us);
	while (server_of(nbd).pid != pid) {
		if (waitpid(pid, &status, WNOHANG))
			tell_why(image, format, status, log);
		usleep(20000);
	}
	close(log);
	return pid;
}

/* The server is stopped at exit, if keep_server() is not called. */
struct disk serve(const struct disk *image, const char *format, bool read_only, bool outlives_us)
{
	int turn, fd;
	dev_t nbd;

	if (!*find_devices(NBD_DEVICES))
		run_program((const char *[]) { "modprobe", "nbd", NULL });
	if (!*find_devices(NBD_DEVICES))
		fail(EXIT_SYSTEM, "--format %s needs the kernel's nbd module, which did not load",
		     format);

	/* Only root may reach the socket. The lock keeps two of us from picking one device. */
	mkdir(RUN_DIRECTORY, 0700);
	turn = must_open(RUN_DIRECTORY, O_RDONLY | O_DIRECTORY);
	flock(turn, LOCK_EX);
	nbd = find_free_device();
	unkept = (struct server) { nbd, start_server(nbd, image, format, read_only, outlives_us) };
	atexit(stop_unkept);
	close(turn);

	for (int tries = 0; !sysfs_number(nbd, "size") && keep_waiting(&tries);)
		;
	fd = must_open(node_of(nbd), read_only ? O_RDONLY : O_RDWR);
	flock(fd, LOCK_EX | LOCK_NB);
	return describe(fd, image->path);
}
