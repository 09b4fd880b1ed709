// SPDX-License-Identifier: GPL-2.0-only
/*
 * Send a drive random tables and messages. Each has to succeed, or fail with a
 * known errno and leave the drive as it was.
 *
 *   babble NAME DEVICE SEED COUNT
 */

#include "dm.h"
#include "kselftest.h"

static const char * const numbers[] = {
	"0", "1", "2", "7", "8", "9", "64", "0x40", "0x89", "0xef", "0xf8", "0xf9", "255", "256",
	"511", "767", "1023", "1024", "1136", "-1", "+8", "0x", "268435455", "4294967296",
	"281474976710655", "18446744073709551615", "18446744073709551616",
};

/* A # stands for a number, a ? for noise, and an @ for the device. */
static const char * const messages[] = {
	"read_native_max", "read_native_max_ext", "set_max #", "set_max_ext #",
	"set_max # nonvolatile", "set_max_ext # ?", "enable_offset", "disable_offset",
	"set_features #", "set_max_password #", "set_max_password ?", "set_max_lock",
	"set_max_unlock #", "set_max_freeze", "identify", "reset soft", "reset hard",
	"reset power", "reset ?", "ata # # # # #", "ata # 0 # # 64", "?", "#",
	"dco_identify", "dco_set #", "dco_restore", "amac_set #", "security_password ? master",
	"security_password # user ?", "security_unlock # master", "security_erase_prepare",
	"security_erase # ?", "security_disable #", "sanitize_status ?", "sanitize_overwrite ?",
};

static const char * const options[] = {
	"max_sectors #", "max_sectors", "metadata @ #", "metadata /absent/? #", "metadata @",
	"profile ibm-60gxp", "profile ?", "split_at_wrap", "model ?", "serial ?", "?",
	"ephemeral", "page_writes",
	"exclusive_switch", "features dco,security", "features amac", "features ?", "dco_sectors #",
	"quirks native-max-aborts", "quirks erase-does-nothing,?", "bad_sectors #,#-#",
	"dead_sectors #-#", "bad_sectors ?", "firmware A\\x?", "wwn ?", "like ?", "identity store",
	"features smart,trim,crypto", "erase_seconds #", "erase_pattern ?",
};

static const char *name, *device;

static char *expand(char *to, const char *pattern)
{
	for (; *pattern; pattern++) {
		if (*pattern == '#')
			to = stpcpy(to, numbers[random() % ARRAY_SIZE(numbers)]);
		else if (*pattern == '@')
			to = stpcpy(to, device);
		else if (*pattern != '?')
			*to++ = *pattern;
		else
			for (int n = 1 + random() % 70; n--;)
				*to++ = random() % 30 ? 'a' + random() % 6 : 1 + random() % 255;
	}
	return stpcpy(to, " ");
}

static int send_message(char *line)
{
	char *end = expand(line, messages[random() % ARRAY_SIZE(messages)]);

	if (random() % 10 == 0)
		expand(end, messages[random() % ARRAY_SIZE(messages)]);
	return dm_message(name, "%s", line);
}

static int load_table(char *line)
{
	char tail[1024] = "", *end = tail, printed[1024];
	__u64 sectors = random() % 2 ? 1024 : number(numbers[random() % ARRAY_SIZE(numbers)]);
	int words = 0, r;

	for (int n = random() % 4; n--;)
		end = expand(end, options[random() % ARRAY_SIZE(options)]);
	for (end = tail; *end; end++)
		words += *end == ' ';
	sprintf(expand(line, random() % 2 ? "@ 64" : "@ #"), "%d %s",
		words + (random() % 10 == 0), tail);

	r = dm_load(name, sectors, line);
	if (!r) {
		strcpy(printed,
		       dm_status(name, DM_STATUS_TABLE_FLAG | DM_QUERY_INACTIVE_TABLE_FLAG));
		must(dm_load(name, sectors, printed));
		must(dm_simple(DM_TABLE_CLEAR, name, 0));
	}
	return r;
}

/* The status, less the keys that a refusal may change */
static void get_state(char *state)
{
	strcpy(state, dm_status(name, 0));
	*strstr(state, "rejected_io=") = 0;
	strstr(state, "unlock_tries=")[13] = '-';
}

int main(int argc, char **argv)
{
	char line[2048], before[512], after[512];
	int accepted[2] = {};

	if (argc != 5)
		errx(2, "usage: babble NAME DEVICE SEED COUNT");
	name = argv[1];
	device = argv[2];
	srandom(number(argv[3]));

	for (int count = number(argv[4]); count--;) {
		bool is_table = count % 4 == 0;

		get_state(before);
		errno = is_table ? load_table(line) : send_message(line);
		if (errno && errno != EINVAL && errno != EIO && errno != EBUSY &&
		    !(is_table && (errno == ENODEV || errno == ENOENT)))
			err(1, "'%s'", line);
		accepted[is_table] += !errno;
		if (!errno && !is_table)
			continue;
		get_state(after);
		if (strcmp(before, after))
			errx(1, "'%s' changed '%s' to '%s'", line, before, after);
	}
	printf("%d %d\n", accepted[0], accepted[1]);
	return 0;
}
