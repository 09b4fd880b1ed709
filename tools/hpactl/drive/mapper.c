// SPDX-License-Identifier: GPL-2.0-only
/* All that goes through libdevmapper. */

#include <ctype.h>
#include <libdevmapper.h>

#include "base/signals.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "drive/drive.h"
#include "drive/mapper.h"

#define TARGET "hpa-offset"
#define UNSEEN_BY_UDEV	(DM_UDEV_DISABLE_SUBSYSTEM_RULES_FLAG | DM_UDEV_DISABLE_DISK_RULES_FLAG | \
			 DM_UDEV_DISABLE_OTHER_RULES_FLAG)

/* The library's messages speak of ioctls; ours say what to do. */
static void ignore_log(int level, const char *file, int line, int error, const char *format, ...)
{
}

static struct dm_task *new_task(int type, const char *name)
{
	struct dm_task *task;

	/* A command that has begun to change a device is not cut short. */
	if (type == DM_DEVICE_CREATE || type == DM_DEVICE_RELOAD || type == DM_DEVICE_REMOVE ||
	    type == DM_DEVICE_TARGET_MSG)
		hold_signals();

	dm_log_with_errno_init(ignore_log);
	task = dm_task_create(type);
	if (!task)
		fail(EXIT_SYSTEM, "cannot reach device-mapper; try 'modprobe dm-mod'");
	if (name && (!*name || strchr(name, '/') || !dm_task_set_name(task, name)))
		fail(EXIT_USAGE, "'%s' cannot be a NAME, which is short and has no slash", name);
	return task;
}

/* Run and free a task on the device @name, and return 0 or an errno. */
static int run_with_udev(struct dm_task *task, const char *name)
{
	uint16_t flags = public_name(name) == name ? 0 : UNSEEN_BY_UDEV;
	uint32_t cookie = 0;
	int error = 0;

	if (!dm_task_set_cookie(task, &cookie, flags) || !dm_task_run(task))
		error = dm_task_get_errno(task) ?: EINVAL;
	dm_udev_wait(cookie);
	dm_task_destroy(task);
	return error;
}

/* The arguments or status of a device's target, or NULL if that is not ours */
static char *query(int type, const char *name, struct dm_info *info, char **path)
{
	struct dm_task *task = new_task(type, name);
	char *target = NULL, *params = NULL;
	uint64_t start, length;

	*info = (struct dm_info) {};
	if (dm_task_run(task) && dm_task_get_info(task, info) && info->exists)
		dm_get_next_target(task, NULL, &start, &length, &target, &params);
	params = target && !strcmp(target, TARGET) ? text("%s", params) : NULL;
	if (params && path) {
		bool plain = dm_get_name_mangling_mode() == DM_STRING_MANGLING_NONE;

		*path = text("%s/%s", dm_dir(),
			     public_name(plain ? name : dm_task_get_name_mangled(task)));
	}
	dm_task_destroy(task);
	return params;
}

bool name_is_taken(const char *name)
{
	struct dm_info info;

	query(DM_DEVICE_STATUS, name, &info, NULL);
	return info.exists;
}

/* Whether there is a device of this name that has never been given its table */
bool lacks_table(const char *name)
{
	struct dm_info info;

	query(DM_DEVICE_INFO, name, &info, NULL);
	return info.exists && !info.live_table;
}

int open_count_of(const char *name)
{
	struct dm_info info;

	query(DM_DEVICE_INFO, name, &info, NULL);
	return info.open_count;
}

bool look_up(struct drive *drive, const char *name)
{
	struct dm_info info;

	drive->name = name;
	drive->status = query(DM_DEVICE_STATUS, name, &info, &drive->path);
	if (!drive->status)
		return false;

	drive->number = makedev(info.major, info.minor);
	drive->node = text("/dev/dm-%u", info.minor);
	drive->block_sectors =
		sysfs_number(drive->number, "queue/logical_block_size") / SECTOR_BYTES ?: 1;
	drive->open_count = info.open_count;
	drive->events = info.event_nr;
	drive->read_only = info.read_only;
	drive->suspended = info.suspended;
	drive->offset = !strcmp(status_value(drive, "offset"), "on");
	drive->native_sectors = strtoull(status_value(drive, "native_sectors"), NULL, 10);
	drive->max_sectors = strtoull(status_value(drive, "max_sectors"), NULL, 10);
	drive->nv_max_sectors = strtoull(status_value(drive, "nv_max_sectors"), NULL, 10);

	read_extras(drive);
	drive->sata_host = isdigit(*status_value(drive, "sata")) ?
			   atoi(status_value(drive, "sata")) : -1;
	return true;
}

/* Unlike look_up(), this takes no more memory however often it is called. */
bool status_has_changed(const struct drive *drive)
{
	struct dm_info info;
	char *status = query(DM_DEVICE_STATUS, drive->name, &info, NULL);
	bool changed = !status || strcmp(status, drive->status) || info.event_nr != drive->events;

	free(status);
	return changed;
}

/* People also give the path. */
struct drive find_drive(const char *name)
{
	const char *prefix = text("%s/", dm_dir());
	struct drive drive;

	if (starts_with(name, prefix))
		name += strlen(prefix);
	if (!look_up(&drive, name))
		fail(EXIT_NO_DEVICE, "'%s' is not an " TARGET " device; 'hpactl status' lists them",
		     name);
	return drive;
}

static int by_name(const void *a, const void *b)
{
	return strcmp(((const struct drive *)a)->name, ((const struct drive *)b)->name);
}

/* Of all mapped devices. The list ends with NULL. */
char **list_names(void)
{
	struct dm_task *task = new_task(DM_DEVICE_LIST, NULL);
	struct dm_names *names = dm_task_run(task) ? dm_task_get_names(task) : NULL;
	char **list = resize(NULL, 1, sizeof(*list));
	size_t count = 0;

	if (!names)
		fail(EXIT_SYSTEM, "cannot list the devices of device-mapper");
	for (; names->dev; names = (void *)((char *)names + names->next)) {
		list[count++] = text("%s", names->name);
		list = resize(list, count + 1, sizeof(*list));
		if (!names->next)
			break;
	}
	list[count] = NULL;
	dm_task_destroy(task);
	return list;
}

size_t list_drives(struct drive **drives)
{
	size_t count = 0;

	*drives = NULL;
	for (char **name = list_names(); *name; name++) {
		*drives = resize(*drives, count + 1, sizeof(**drives));
		count += look_up(*drives + count, *name);
	}
	if (count)
		qsort(*drives, count, sizeof(**drives), by_name);
	return count;
}

/* Empty if it has none. sysfs would not do: a device appears there only with its first table. */
char *uuid_of(const char *name)
{
	struct dm_task *task = new_task(DM_DEVICE_INFO, name);
	char *uuid = text("%s", dm_task_run(task) ? dm_task_get_uuid(task) : "");

	dm_task_destroy(task);
	return uuid;
}

/* The target's arguments */
char *table_of(const struct drive *drive)
{
	struct dm_info info;
	char *args = query(DM_DEVICE_TABLE, drive->name, &info, NULL);

	if (!args || !parse_device(args) || !strchr(args, ' '))
		fail(EXIT_SYSTEM, "cannot read the table of '%s'", drive->name);
	return args;
}

dev_t backing_number(const struct drive *drive)
{
	return parse_device(table_of(drive));
}

/*
 * Whether the mapped device @name may use any of @sectors from @start on @disk. Most targets
 * give a disk and then the sector where they start on it. For any other, the answer is yes.
 */
bool may_map_onto(const char *name, dev_t disk, uint64_t start, uint64_t sectors)
{
	struct dm_task *task = new_task(DM_DEVICE_TABLE, name);
	const char *word = text(" %s ", device_word(disk));
	bool is_named = false, overlaps = false;
	void *next = NULL;

	/* The table of an encrypted device holds its key, so it is not copied. */
	if (dm_task_secure_data(task) && dm_task_run(task)) {
		do {
			char *target, *params = NULL, *at, *end;
			uint64_t ignored, length, from;

			next = dm_get_next_target(task, next, &ignored, &length, &target, &params);
			at = params && starts_with(params, word + 1) ? params :
								       strstr(params ?: "", word);
			if (!at)
				continue;
			is_named = true;
			if (at != params && !strcmp(target, TARGET))
				continue;	/* it keeps only its metadata there */
			at = strchr(at + 1, ' ');
			from = strtoull(at, &end, 10);
			overlaps |= end == at || *end == ':' ||
				    (from < start + sectors && start < from + length);
		} while (next);
	}
	dm_task_destroy(task);
	return overlaps || !is_named;
}

/* Return the reply, or NULL with errno set. */
char *send_message(const struct drive *drive, const char *message)
{
	struct dm_task *task = new_task(DM_DEVICE_TARGET_MSG, drive->name);
	char *reply = NULL;
	int error;

	if (dm_task_secure_data(task) && dm_task_set_message(task, message) && dm_task_run(task))
		reply = text("%s", dm_task_get_message_response(task) ?: "");
	error = dm_task_get_errno(task);
	dm_task_destroy(task);
	errno = error;
	return reply;
}

/* The arguments for a drive at the start of @backing. Each word of @options follows a space. */
char *table_for(dev_t backing, const char *options)
{
	int count = 0;

	for (const char *c = options; *c; c++)
		count += *c == ' ';
	return text("%s 0 %d%s", device_word(backing), count, options);
}

/* Only the kernel's log says why a table was refused. */
static const char *logged_cause(int log)
{
	const char *cause = NULL;
	char record[1024], *at;
	ssize_t bytes;

	while ((bytes = read(log, record, sizeof(record) - 1)) > 0) {
		record[bytes] = 0;
		at = strstr(record, ": " TARGET ": ");
		if (at && strstr(record, "device-mapper: table: "))
			cause = strtok(text("%s", at + strlen(TARGET) + 4), "(\n");
	}
	return cause;
}

void create_mapping(const char *name, uint64_t sectors, const char *args, bool read_only,
		    const char *state_file)
{
	struct dm_task *task = new_task(DM_DEVICE_CREATE, name);
	int error, log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	const char *cause;

	lseek(log, 0, SEEK_END);
	if (!dm_task_add_target(task, 0, sectors, TARGET, args) ||
	    (read_only && !dm_task_set_ro(task)))
		fail(EXIT_SYSTEM, "out of memory");

	/* The kernel loads the module by itself, if it is installed. */
	error = run_with_udev(task, name);
	cause = error ? logged_cause(log) ?: strerror(error) : NULL;
	close(log);
	if (!error)
		return;

	if (access("/sys/module/dm_hpa_offset", F_OK))
		fail(EXIT_SYSTEM, "cannot load dm-hpa-offset; 'modprobe dm-hpa-offset' says why");
	if (error == EBUSY)
		fail(EXIT_IN_USE, "cannot create '%s': the disk is mounted or held",
		     public_name(name));
	if (strstr(cause, "metadata"))
		fail(EXIT_REFUSED, "cannot use '%s': %s\n"
		     "If that is from another disk, move it away or use --metadata",
		     state_file, cause);
	fail(EXIT_REFUSED, "cannot create '%s': %s", public_name(name), cause);
}

static bool swap_table(const struct drive *drive, const char *target, const char *args)
{
	struct dm_task *task = new_task(DM_DEVICE_RELOAD, drive->name);
	bool loaded = dm_task_add_target(task, 0, drive->medium_sectors, target, args) &&
		      (!drive->read_only || dm_task_set_ro(task)) && dm_task_run(task);

	dm_task_destroy(task);
	return loaded && !run_with_udev(new_task(DM_DEVICE_RESUME, drive->name), drive->name);
}

void reload_mapping(const struct drive *drive, const char *args)
{
	if (!swap_table(drive, TARGET, args))
		fail(EXIT_SYSTEM, "cannot reload the table of '%s'; see dmesg", drive->name);
}

/* End the drive and its SATA disk, whoever is using them. The device fails all I/O. */
void fail_mapping(const struct drive *drive)
{
	if (!swap_table(drive, "error", ""))
		warnx("cannot take the drive away from '%s'; see dmesg", drive->name);
}

/* A device for a part of @drive. If that fails, errno says why. */
bool create_linear(const char *name, const char *uuid, const struct drive *drive, uint64_t start,
		   uint64_t sectors)
{
	struct dm_task *task = new_task(DM_DEVICE_CREATE, NULL);
	const char *args = text("%s %" PRIu64, device_word(drive->number), start);

	if (!dm_task_add_target(task, 0, sectors, "linear", args) ||
	    !dm_task_set_uuid(task, uuid) || (drive->read_only && !dm_task_set_ro(task)))
		fail(EXIT_SYSTEM, "out of memory");
	errno = dm_task_set_name(task, name) ? run_with_udev(task, name) : ENAMETOOLONG;
	return !errno;
}

bool remove_mapping(const char *name)
{
	struct dm_task *task = new_task(DM_DEVICE_REMOVE, name);

	dm_task_retry_remove(task);
	errno = run_with_udev(task, name);
	return !errno;
}

/* Close the library's files. It opens them again when it needs them. */
void release_mapper(void)
{
	dm_lib_release();
}
