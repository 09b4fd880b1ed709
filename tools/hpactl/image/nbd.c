// SPDX-License-Identifier: GPL-2.0-only
/*
 * Connecting one of the kernel's nbd devices to a server's socket.
 *
 * This goes through netlink. With the older ioctls a process has to wait in the kernel for as
 * long as the device lives, and the connection ends when a system sleep freezes that process.
 */

#include <endian.h>
#include <linux/genetlink.h>
#include <linux/nbd.h>
#include <linux/nbd-netlink.h>
#include <sched.h>
#include <sys/socket.h>

#include "base/program.h"
#include "base/text.h"
#include "image/nbd.h"

#define FLAG_FIXED_NEWSTYLE	1
#define FLAG_NO_ZEROES		2
#define OPTION_EXPORT_NAME	1

struct message {
	struct nlmsghdr netlink;
	struct genlmsghdr generic;
	char attributes[2 * PATH_MAX];
};

/* What the server says of the image */
struct export {
	__be64 bytes;
	__be16 flags;
} __attribute__((packed));

static int netlink;
static __u16 nbd_family;

static struct nlattr *end_of(struct message *message)
{
	return (void *)((char *)message + NLMSG_ALIGN(message->netlink.nlmsg_len));
}

static void begin(struct message *message, __u16 family, __u8 command)
{
	*message = (struct message) {
		{ NLMSG_LENGTH(GENL_HDRLEN), family, NLM_F_REQUEST }, { command },
	};
}

static struct nlattr *put(struct message *message, __u16 type, const void *data, size_t bytes)
{
	struct nlattr *attribute = end_of(message);

	*attribute = (struct nlattr) { NLA_HDRLEN + bytes, type };
	memcpy(attribute + 1, data, bytes);
	message->netlink.nlmsg_len += NLA_ALIGN(attribute->nla_len);
	return attribute;
}

static void put_u64(struct message *message, __u16 type, __u64 value)
{
	put(message, type, &value, sizeof(value));
}

/* Take all that has been put since @outer into it. */
static void nest(struct message *message, struct nlattr *outer)
{
	outer->nla_type |= NLA_F_NESTED;
	outer->nla_len = (char *)end_of(message) - (char *)outer;
}

/* Send @message, and replace it with the answer. If the kernel refuses, errno says why. */
static bool exchange(struct message *message)
{
	if (send(netlink, message, message->netlink.nlmsg_len, 0) < 0 ||
	    recv(netlink, message, sizeof(*message), 0) < 0)
		return false;
	if (message->netlink.nlmsg_type != NLMSG_ERROR)
		return true;
	errno = -((struct nlmsgerr *)NLMSG_DATA(message))->error;
	return !errno;
}

static void get(struct message *message, __u16 type, void *data, size_t bytes)
{
	for (struct nlattr *at = (void *)message->attributes; at < end_of(message);
	     at = (void *)((char *)at + NLA_ALIGN(at->nla_len))) {
		if (at->nla_type == type) {
			memcpy(data, at + 1, bytes);
			return;
		}
	}
	fail(EXIT_SYSTEM, "the kernel's nbd driver has sent an incomplete answer");
}

static bool find_family(void)
{
	struct message message;

	netlink = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_GENERIC);
	if (netlink < 0)
		fail_errno("cannot open a netlink socket");
	begin(&message, GENL_ID_CTRL, CTRL_CMD_GETFAMILY);
	put(&message, CTRL_ATTR_FAMILY_NAME, NBD_GENL_FAMILY_NAME, sizeof(NBD_GENL_FAMILY_NAME));
	if (!exchange(&message)) {
		close(netlink);
		return false;
	}
	get(&message, CTRL_ATTR_FAMILY_ID, &nbd_family, sizeof(nbd_family));
	return true;
}

/* Call this first. It may move the process to another network namespace. */
void reach_nbd_driver(void)
{
	if (access("/sys/module/nbd", F_OK))
		run_program((const char *[]) { "modprobe", "nbd", NULL });
	if (find_family())
		return;
	if (access("/sys/module/nbd", F_OK))
		fail(EXIT_SYSTEM, "--format needs the kernel's nbd module, which did not load");

	/* The driver of Linux 6.1 answers only in the machine's own namespace. */
	if (setns(open("/proc/1/ns/net", O_RDONLY | O_CLOEXEC), CLONE_NEWNET) || !find_family())
		fail(EXIT_SYSTEM, "this kernel's nbd driver does not answer in a container that\n"
		     "has a network of its own. Give it the host's network, or use a raw image");
}

/* The shortest handshake that the protocol has: ask for the export that has no name. */
static bool shake_hands(int server, struct export *export)
{
	struct {
		char magic[16];
		__be16 flags;
	} greeting;
	struct {
		__be32 flags;
		char magic[8];
		__be32 option, bytes;
	} choice = {
		htobe32(FLAG_FIXED_NEWSTYLE | FLAG_NO_ZEROES), { "IHAVEOPT" },
		htobe32(OPTION_EXPORT_NAME),
	};

	return recv(server, &greeting, sizeof(greeting), MSG_WAITALL) == sizeof(greeting) &&
	       !memcmp(greeting.magic, "NBDMAGICIHAVEOPT", sizeof(greeting.magic)) &&
	       send(server, &choice, sizeof(choice), MSG_NOSIGNAL) == sizeof(choice) &&
	       recv(server, export, sizeof(*export), MSG_WAITALL) == sizeof(*export);
}

/* No timeout is set: a slow server would lose its connection, and with it unwritten data. */
static __u32 connect_device(int server, const struct export *export, const char *label)
{
	struct nlattr *sockets, *item;
	struct message message;
	__u32 index;

	begin(&message, nbd_family, NBD_CMD_CONNECT);
	put_u64(&message, NBD_ATTR_SIZE_BYTES, be64toh(export->bytes));
	put_u64(&message, NBD_ATTR_BLOCK_SIZE_BYTES, SECTOR_BYTES);
	put_u64(&message, NBD_ATTR_SERVER_FLAGS, be16toh(export->flags));
	put(&message, NBD_ATTR_BACKEND_IDENTIFIER, label, strlen(label) + 1);
	sockets = put(&message, NBD_ATTR_SOCKETS, "", 0);
	item = put(&message, NBD_SOCK_ITEM, "", 0);
	put(&message, NBD_SOCK_FD, &server, sizeof(server));
	nest(&message, item);
	nest(&message, sockets);
	if (!exchange(&message))
		fail_errno("cannot connect an nbd device");
	get(&message, NBD_ATTR_INDEX, &index, sizeof(index));
	return index;
}

static void disconnect_on_last_close(__u32 index, const char *label)
{
	struct message message;

	begin(&message, nbd_family, NBD_CMD_RECONFIGURE);
	message.netlink.nlmsg_flags |= NLM_F_ACK;
	put(&message, NBD_ATTR_INDEX, &index, sizeof(index));
	put(&message, NBD_ATTR_BACKEND_IDENTIFIER, label, strlen(label) + 1);
	put_u64(&message, NBD_ATTR_CLIENT_FLAGS, NBD_CFLAG_DISCONNECT_ON_CLOSE);
	if (!exchange(&message))
		fail_errno("cannot configure /dev/nbd%u", index);
}

static void disconnect_device(__u32 index)
{
	struct message message;

	begin(&message, nbd_family, NBD_CMD_DISCONNECT);
	message.netlink.nlmsg_flags |= NLM_F_ACK;
	put(&message, NBD_ATTR_INDEX, &index, sizeof(index));
	exchange(&message);
}

/*
 * Return a descriptor of a new device for the socket @server, or -1 if the server has ended.
 * The device lasts while anything has it open. sysfs shows @label as its "backend".
 */
int connect_nbd(int server, const char *label)
{
	struct export export;
	__u32 index;
	int fd;

	if (!shake_hands(server, &export))
		return -1;
	index = connect_device(server, &export, label);

	/* Open it first. Otherwise the last close could be udev's, straight after connecting. */
	fd = open(text("/dev/nbd%u", index), O_RDONLY | O_CLOEXEC);
	if (fd < 0) {
		warn("cannot open '/dev/nbd%u'", index);
		disconnect_device(index);
		leave(EXIT_SYSTEM);
	}
	disconnect_on_last_close(index, label);
	return fd;
}
