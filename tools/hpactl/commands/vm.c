// SPDX-License-Identifier: GPL-2.0-only
/* vm: the device as a virtual machine's disk. */

#include "base/text.h"
#include "cli/request.h"
#include "commands/commands.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/refusal.h"
#include "drive/sata.h"
#include "drive/users.h"
#include "drive/vhost.h"
#include "drive/view.h"
#include "drive/vm-watcher.h"
#include "saved/preview.h"

#define STOP_IT "shut the virtual machine down first"

static void print_qemu(const struct drive *drive, bool passthrough)
{
	unsigned int block_bytes = drive->block_sectors * SECTOR_BYTES;
	const char *id = text("hpa%u", minor(drive->number));

	printf("-drive %s ", shell_word(text("file=%s,format=raw,if=none,id=%s,cache=none%s",
					     replace(drive->path, ',', ",,"), id,
					     drive->read_only ? ",readonly=on" : "")));
	if (passthrough)
		printf("-device virtio-scsi-pci,id=%s-bus -device scsi-block,bus=%s-bus.0", id, id);
	else
		printf("-device virtio-blk-pci");
	if (!passthrough && block_bytes != SECTOR_BYTES)
		printf(",logical_block_size=%u,physical_block_size=%u", block_bytes, block_bytes);
	printf(",drive=%s\n", id);
}

static void print_libvirt(const struct drive *drive, bool passthrough)
{
	unsigned int block_bytes = drive->block_sectors * SECTOR_BYTES;
	const char *path = replace(replace(drive->path, '&', "&amp;"), '<', "&lt;");

	printf("<disk type='block' device=%s>\n", passthrough ? "'lun' rawio='yes'" : "'disk'");
	printf("  <driver name='qemu' type='raw' cache='none'/>\n");
	printf("  <source dev='%s'/>\n", replace(path, '\'', "&apos;"));
	printf("  <target %s/>\n", passthrough ? "dev='sda' bus='scsi'" : "dev='vda' bus='virtio'");
	if (!passthrough && block_bytes != SECTOR_BYTES)
		printf("  <blockio logical_block_size='%u' physical_block_size='%u'/>\n",
		       block_bytes, block_bytes);
	printf("%s</disk>\n", drive->read_only ? "  <readonly/>\n" : "");
}

static void print_vhost(const struct drive *drive, const char *wwpn, bool for_qemu)
{
	if (for_qemu)
		printf("-device %s\n", vhost_device(drive, wwpn));
	else
		printf("<hostdev mode='subsystem' type='scsi_host'>\n"
		       "  <source protocol='vhost' wwpn='%s'/>\n</hostdev>\n", wwpn);
}

static void pass_sata_disk(struct drive *drive, bool for_qemu)
{
	bool attached = drive->sata_host >= 0;

	require_unused(drive, STOP_IT);
	attach_sata(drive);
	print_vhost(drive, export_to_vm(drive, !attached), for_qemu);
}

void run_vm(const struct request *request)
{
	const char *format = request->format ?: "qemu";
	struct drive drive;
	uint64_t sectors;

	if (strcmp(format, "qemu") && strcmp(format, "libvirt"))
		fail(EXIT_USAGE, "the format is 'qemu' or 'libvirt', not '%s'", format);
	if (request->sata && request->passthrough)
		fail(EXIT_USAGE, "--sata and --passthrough are two ways to pass one disk");
	if (request->whole_disk && !request->recovery)
		fail(EXIT_USAGE, "--whole-disk goes with --recovery");

	/* No more than the one area, whatever the last guest or a temporary unhide left */
	drive = find_drive(request->words[0]);
	lock_exports(&drive);
	drive = find_drive(drive.name);
	if (!request->sata)
		require_detached(&drive);
	if (request->sata && !strcmp(format, "libvirt") && needs_transfer_limit(&drive))
		fail(EXIT_REFUSED, "libvirt cannot tell a machine the transfer limit of %s.\n"
		     "Use --format qemu, or --passthrough in place of --sata",
		     drive.name);
	if (!request->recovery)
		require_finished(&drive, USER_AREA_UNFINISHED);
	sectors = request->recovery ? hidden_system_sectors(&drive, request->whole_disk) :
				      user_sectors(&drive);
	if (sectors != drive.max_sectors)
		require_unused(&drive, STOP_IT);
	set_view(&drive, request->recovery, sectors, STOP_IT);

	if (request->sata)
		pass_sata_disk(&drive, !strcmp(format, "qemu"));
	else if (!strcmp(format, "qemu"))
		print_qemu(&drive, request->passthrough);
	else
		print_libvirt(&drive, request->passthrough);
}
