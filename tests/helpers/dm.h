/* SPDX-License-Identifier: GPL-2.0-only */
/* Device-mapper's ioctls, for helpers that send too many to run dmsetup for each. */
#ifndef DM_H
#define DM_H

#include <linux/dm-ioctl.h>
#include <stdarg.h>

#include "stamp.h"

struct dm_call {
	struct dm_ioctl head;
	union {
		struct dm_target_spec target;
		__u64 message_sector;
		char data[4096];
	};
};

/* The last call, and after it the reply */
static struct dm_call dm;

static inline void dm_prepare(const char *name)
{
	memset(&dm, 0, sizeof(dm));
	dm.head.version[0] = DM_VERSION_MAJOR;
	dm.head.data_size = sizeof(dm);
	dm.head.data_start = sizeof(dm.head);
	snprintf(dm.head.name, sizeof(dm.head.name), "%s", name);
}

/* These return 0 or an errno. */
static inline int dm_send(unsigned long request)
{
	static int control;

	control = control ?: must_open("/dev/mapper/control", O_RDWR);
	return ioctl(control, request, &dm) ? errno : 0;
}

static inline int dm_simple(unsigned long request, const char *name, __u32 flags)
{
	dm_prepare(name);
	dm.head.flags = flags;
	return dm_send(request);
}

static inline void dm_prepare_load(const char *name, const char *type, __u64 sectors,
				   const char *args)
{
	dm_prepare(name);
	dm.head.target_count = 1;
	dm.target.length = sectors;
	snprintf(dm.target.target_type, sizeof(dm.target.target_type), "%s", type);
	strcpy(dm.data + sizeof(dm.target), args);
}

static inline int dm_load(const char *name, __u64 sectors, const char *args)
{
	dm_prepare_load(name, "hpa-offset", sectors, args);
	return dm_send(DM_TABLE_LOAD);
}

/* udev may be looking at it. */
static inline int dm_remove(const char *name)
{
	for (int tries = 0; tries < 500 && dm_simple(DM_DEV_REMOVE, name, 0) == EBUSY; tries++)
		usleep(10000);
	return dm_simple(DM_DEV_STATUS, name, 0) == ENXIO ? 0 : EBUSY;
}

static inline int dm_resume(const char *name)
{
	return dm_simple(DM_DEV_SUSPEND, name, 0);
}

static inline int dm_message(const char *name, const char *format, ...)
{
	va_list args;

	dm_prepare(name);
	va_start(args, format);
	vsprintf(dm.data + sizeof(dm.message_sector), format, args);
	va_end(args);
	return dm_send(DM_TARGET_MSG);
}

static inline int dm_set_max(const char *name, __u64 blocks, const char *lifetime)
{
	return dm_message(name, "read_native_max_ext") ?:
	       dm_message(name, "set_max_ext %llu %s", blocks - 1, lifetime);
}

#define must(call) do {							\
	errno = (call);							\
	if (errno)							\
		err(1, "%s", #call);					\
} while (0)

/* The status, or with DM_STATUS_TABLE_FLAG the table */
static inline const char *dm_status(const char *name, __u32 flags)
{
	must(dm_simple(DM_TABLE_STATUS, name, flags));
	return (char *)&dm + dm.head.data_start + sizeof(dm.target);
}

static inline __u64 value_of(const char *status, const char *key)
{
	const char *at = strstr(status, key);

	if (!at)
		errx(1, "no '%s' in '%s'", key, status);
	return number(at + strlen(key));
}

#endif
