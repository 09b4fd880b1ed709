// SPDX-License-Identifier: GPL-2.0-only
/* lock, unlock and freeze. */

#include "ata/features.h"
#include "base/file.h"
#include "cli/request.h"
#include "commands/commands.h"
#include "drive/command.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/sata.h"
#include "drive/view.h"

#define PASSWORD_BYTES 32

struct password {
	size_t bytes;
	unsigned char data[PASSWORD_BYTES + 3];	/* a line's end, and one too many */
};

static void read_file(struct password *password, int fd, bool one_line, const char *path)
{
	unsigned char *data = password->data;
	size_t bytes = 0;
	ssize_t n = 0;

	while (bytes < sizeof(password->data) && (n = read(fd, data + bytes, 1)) > 0)
		if (data[bytes++] == '\n' && one_line)
			break;
	if (n < 0)
		fail_errno("cannot read '%s'", path);

	/* The same password then works from a prompt, a pipe or a file. */
	if (bytes && data[bytes - 1] == '\n')
		bytes -= bytes > 1 && data[bytes - 2] == '\r' ? 2 : 1;
	password->bytes = bytes;
}

static void prompt(struct password *password, const char *question)
{
	char *typed = getpass(question);

	if (!typed)
		fail_errno("cannot read the password");
	password->bytes = MIN(strlen(typed), sizeof(password->data));
	memcpy(password->data, typed, password->bytes);
	explicit_bzero(typed, strlen(typed));
}

static void get_password(struct password *password, const char *key_file, bool is_new)
{
	struct password again = {};

	if (key_file && strcmp(key_file, "-")) {
		read_file(password, must_open(key_file, O_RDONLY), false, key_file);
	} else if (key_file || !isatty(STDIN_FILENO)) {
		read_file(password, STDIN_FILENO, !key_file, "standard input");
	} else {
		prompt(password, is_new ? "New password: " : "Password: ");
		if (is_new)
			prompt(&again, "Once more: ");
		if (is_new && memcmp(password, &again, sizeof(again)))
			fail(EXIT_USAGE, "the two passwords differ");
		explicit_bzero(&again, sizeof(again));
	}
	if (!password->bytes || password->bytes > PASSWORD_BYTES)
		fail(EXIT_USAGE, "a password has from 1 to %d bytes", PASSWORD_BYTES);
}

static void send_password(struct drive *drive, const char *name, const char *key_file, bool is_new)
{
	struct password password = {};
	char message[32 + 2 * PASSWORD_BYTES], *end;

	get_password(&password, key_file, is_new);
	end = message + sprintf(message, "%s ", name);
	for (size_t i = 0; i < password.bytes; i++)
		end += sprintf(end, "%02x", password.data[i]);
	explicit_bzero(&password, sizeof(password));
	command(drive, message);
	explicit_bzero(message, sizeof(message));
}

void run_lock(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);

	send_password(&drive, "set_max_password", request->key_file, true);
	command(&drive, "set_max_lock");
	printf("%s is locked, until it is unlocked, power-cycled or removed.\n", drive.name);
}

void run_unlock(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);

	if (password_is(&drive, "locked")) {
		send_password(&drive, "security_unlock", request->key_file, false);
		/* No partition could be found until now. */
		follow_sata(&drive, true);
		follow_view(&drive);
	} else {
		send_password(&drive, "set_max_unlock", request->key_file, false);
	}
	printf("%s is unlocked.\n", drive.name);
}

void run_freeze(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);
	bool cap_can_freeze = (drive.extras & HPA_HAS_AMAC) ||
			      profile_has(&drive, HPA_HAS_SET_MAX_SECURITY);

	/* With nothing at all to freeze, the drive says so. */
	if (cap_can_freeze || !(drive.extras & HPA_CAN_FREEZE))
		freeze_cap(&drive);
	freeze_feature_sets(&drive);
	printf("%s is frozen, until it is power-cycled or removed.\n", drive.name);
	if (!cap_can_freeze && profile_has(&drive, HPA_HAS_SET_MAX))
		puts("Its cap can still move: this model of drive has no command to freeze that.");
}
