// SPDX-License-Identifier: GPL-2.0-only
/*
 * The menu: GRUB's scripts, and the port by which they tell the host of the choice. A choice
 * counts only after a password that is new each time. So if the firmware starts something
 * else in place of the CD, a byte that this writes to the port does nothing.
 */

#include <sys/random.h>

#include "base/text.h"
#include "boot/cd.h"
#include "boot/menu.h"

#define PORT		"0x4f0"
#define BOOT_INDEX	"'path': 'hpactl-menu', 'property': 'bootindex', 'value': %d"
#define READ_PORT	"'device': 'hpactl-choice', 'size': %d"
#define MENU_SECONDS	3
#define LONG_SECONDS	30
#define WAITING_SECONDS	86400
#define MESSAGE_BYTES	16	/* the password, and then the choice */

/* Without a menu on the screen GRUB only counts down, and each entry has a key. */
#define COUNT_DOWN	"set timeout_style=countdown\nset timeout=%d\nset default=0\n"

static char password[MESSAGE_BYTES - 1], heard[MESSAGE_BYTES];

void add_menu(struct machine *machine)
{
	struct arguments *arguments = &machine->arguments;

	add_option(arguments, "-blockdev", text("file,node-name=hpactl-cd,read-only=on,filename=%s",
						pass_file(make_cd(machine->has_uefi))));
	add_option(arguments, "-device", "virtio-scsi-pci,id=hpactl-bus");
	add_option(arguments, "-device",
		   "scsi-cd,id=hpactl-menu,bus=hpactl-bus.0,drive=hpactl-cd,bootindex=0");
	add_option(arguments, "-chardev", text("ringbuf,id=hpactl-choice,size=%d", MESSAGE_BYTES));
	add_option(arguments, "-device", "isa-debugcon,chardev=hpactl-choice,iobase=" PORT);
}

/* UEFI copies its screen to the serial port, and so does a BIOS that has no graphics. */
static const char *preamble(void)
{
	const char *property = "'path': '/machine', 'property': 'graphics'";
	bool has_graphics = json_object_get_boolean(qmp("qom-get", "%s", property));

	/* With no user who may do more, nobody gets GRUB's command line. */
	return text("set superusers=nobody\nexport superusers\n%sclear\n", !has_graphics ? "" :
		    "if [ $grub_platform = pc ]; then if serial --speed=115200; then\n"
		    "terminal_input --append serial; terminal_output --append serial; fi; fi\n");
}

/* The host stops the machine, so the last words stay on the screen while it works. */
static const char *function_to_choose(void)
{
	const char *bytes = "";

	for (size_t i = 0; i < sizeof(password); i++)
		bytes = text("%s %d", bytes, password[i]);
	return text("function choose {\nfor byte in%s $1; do outb " PORT " $byte; done\n"
		    "while [ on ]; do sleep 60; done\n}\n", bytes);
}

static const char *entry(char key, enum choice choice, const char *words)
{
	return text("menuentry %c --unrestricted --hotkey=%c {\necho '%s'; choose %d\n}\n",
		    key, key, words, choice);
}

/* The default entry. Where the normal system must not start, the menu starts again. */
static const char *go_on(const struct offer *offer)
{
	if (offer->is_half_written)
		return "menuentry n --unrestricted --hotkey=n {\nreboot\n}\n";
	return entry('n', NORMAL_SYSTEM, "Starting the normal system.");
}

static const char *question(const struct offer *offer)
{
	return text("submenu f --unrestricted --hotkey=f {\nclear\n"
		    "echo 'This replaces everything on the disk with its state of %.10s.'\necho\n"
		    "echo '  y   Yes, restore the factory state'\n"
		    "echo '  n   No, go %s'\necho\n"
		    "echo -n 'Nothing is restored unless you press y. Seconds left: '\n"
		    COUNT_DOWN "%s%s}\n", offer->copy_date,
		    offer->is_half_written ? "back to the menu" : "on to the normal system",
		    LONG_SECONDS, go_on(offer),
		    entry('y', FACTORY_STATE, "Restoring the factory state. Please wait."));
}

static const char *menu_script(const struct offer *offer)
{
	const char *lines = "echo '  n   Go on to the normal system'\n", *entries = go_on(offer);
	const char *next = "the normal system starts";
	int seconds = offer->notice ? LONG_SECONDS : MENU_SECONDS;

	if (offer->is_half_written) {
		lines = "echo '      The normal system is partly written, and cannot start.'\n";
		next = "this menu comes again";
		seconds = WAITING_SECONDS;
	}
	if (offer->has_system) {
		lines = text("%secho '  r   Start the hidden system'\n", lines);
		entries = text("%s%s", entries,
			       entry('r', HIDDEN_SYSTEM, "Starting the hidden system."));
	}
	if (offer->copy_date) {
		lines = text("%secho '  f   Restore the factory state of %.10s'\n", lines,
			     offer->copy_date);
		entries = text("%s%s", entries, question(offer));
	}
	return text("%s%secho '%sPress a key:'\necho\n%secho\n"
		    "echo -n 'Seconds until %s: '\n" COUNT_DOWN "%s",
		    preamble(), function_to_choose(),
		    offer->notice ? text("%s\n\n", offer->notice) : "", lines, next, seconds,
		    entries);
}

/* Keep the last bytes that were written to the port. */
static void listen_to_port(void)
{
	const char *bytes = json_object_get_string(qmp("ringbuf-read", READ_PORT, MESSAGE_BYTES));

	for (; *bytes; bytes++) {
		memmove(heard, heard + 1, MESSAGE_BYTES - 1);
		heard[MESSAGE_BYTES - 1] = *bytes;
	}
}

static void change_password(void)
{
	if (getrandom(password, sizeof(password), 0) != sizeof(password))
		fail_errno("cannot make a password for the menu");
	for (size_t i = 0; i < sizeof(password); i++)
		password[i] = 'A' + (u8)password[i] % 26;
}

/* QEMU refuses an index that is taken, even by the same device. */
static void set_boot_index(int index)
{
	qmp("qom-set", BOOT_INDEX, -1);
	qmp("qom-set", BOOT_INDEX, index);
}

/* From the next reset. The machine is stopped, and what its guest has sent is dropped. */
void open_menu(const struct offer *offer)
{
	listen_to_port();
	change_password();
	put_script(menu_script(offer));
	set_boot_index(0);
}

enum choice read_choice(const struct offer *offer)
{
	enum choice choice;

	listen_to_port();
	choice = memcmp(heard, password, sizeof(password)) ? NO_CHOICE : heard[MESSAGE_BYTES - 1];
	if ((choice == NORMAL_SYSTEM && !offer->is_half_written) ||
	    (choice == HIDDEN_SYSTEM && offer->has_system) ||
	    (choice == FACTORY_STATE && offer->copy_date))
		return choice;
	return NO_CHOICE;
}

/*
 * From the next reset, the CD starts only if the firmware finds nothing on the disk. UEFI
 * has no boot entry for the system there, so look for its loader. Else go back to the menu.
 */
void close_menu(void)
{
	put_script(text("%sif [ $grub_platform = efi ]; then\n"
			"insmod regexp; insmod fat\n"
			"for name in shimx64 grubx64 systemd-bootx64 Boot/bootmgfw; do\n"
			"for loader in (hd*,*)/EFI/*/$name.efi; do\n"
			"if [ -f $loader ]; then\n"
			"regexp --set=root '^[(]([^)]*)' $loader; chainloader $loader; boot\n"
			"fi; done; done; fi\n"
			"echo 'The disk has no system that starts. The menu will come again.'\n"
			"sleep %d\nreboot\n", preamble(), MENU_SECONDS));
	set_boot_index(INT16_MAX);
}
