// SPDX-License-Identifier: GPL-2.0-only
/* INQUIRY, as a SCSI to ATA translator answers it. */

#include "ata/commands.h"
#include "scsi/commands.h"

#define EVPD		0x01
#define VENDOR		"ATA"

enum {
	VPD_PAGES	= 0x00,
	VPD_SERIAL	= 0x80,
	VPD_DEVICE_ID	= 0x83,
	VPD_ATA		= 0x89,
	VPD_LIMITS	= 0xb0,
	VPD_MEDIUM	= 0xb1,
};

/* Cut or padded with spaces. Returns where it ends. */
static u8 *put_text(u8 *to, unsigned int bytes, const char *text)
{
	while (bytes--)
		*to++ = *text ? *text++ : ' ';
	return to;
}

/* The vendor, the product and its revision */
static void put_product(u8 *to, const char *vendor, const char *product, const char *firmware)
{
	/* As libata does: the second half of a firmware revision, unless that is blank */
	if (strlen(firmware) > 4)
		firmware += 4;
	put_text(put_text(put_text(to, 8, vendor), 16, product), 4, firmware);
}

static int standard_data(const struct hpa_drive *drive, u8 *reply)
{
	enum { BYTES = 36, SPC_3 = 0x05, RESPONSE_FORMAT = 0x02, CMDQUE = 0x02 };

	reply[2] = SPC_3;
	reply[3] = RESPONSE_FORMAT;
	reply[4] = BYTES - 5;
	reply[7] = CMDQUE;
	put_product(reply + 8, VENDOR, drive->spec.model, drive->spec.firmware);
	return BYTES;
}

static int device_id(const struct hpa_drive *drive, u8 *reply)
{
	enum { BINARY = 0x01, ASCII = 0x02, T10_VENDOR_ID = 0x01, NAA = 0x03 };
	u8 *end = put_text(reply + 8, 8, VENDOR);

	end = put_text(end, ATA_ID_PROD_LEN, drive->spec.model);
	end = put_text(end, ATA_ID_SERNO_LEN, drive->spec.serial);
	reply[4] = ASCII;
	reply[5] = T10_VENDOR_ID;
	reply[7] = end - (reply + 8);
	if (!drive->spec.wwn)
		return end - reply;

	end[0] = BINARY;
	end[1] = NAA;
	end[3] = 8;
	hpa_put_be(end + 4, 8, drive->spec.wwn);
	return end + 12 - reply;
}

/* The rotation and the form factor, which only a real drive's data has */
static int medium(const u8 *like, u8 *reply)
{
	if (!like)
		return -1;
	hpa_put_be(reply + 4, 2, hpa_get_words(like, 217, 1));
	reply[7] = hpa_get_words(like, 168, 1) & 0x0f;
	return 64;
}

static int ata_information(const struct hpa_drive *drive, u8 *reply)
{
	/* The registers after a reset, in a frame from the drive to the host */
	static const u8 signature[] = { 0x34, 0, ATA_DRDY | ATA_DSC, 1, 1, [12] = 1 };

	put_product(reply + 8, "linux", "dm-hpa-offset", HPA_FIRMWARE);
	memcpy(reply + 36, signature, sizeof(signature));
	reply[56] = ATA_CMD_ID_ATA;
	hpa_fill_identify(drive, reply + HPA_MAX_REPLY_BYTES - ATA_SECT_SIZE, HPA_BY_NODE);
	return HPA_MAX_REPLY_BYTES;
}

static int vpd_page(const struct hpa_drive *drive, u8 page, u8 *reply)
{
	static const u8 pages[] = {
		VPD_PAGES, VPD_SERIAL, VPD_DEVICE_ID, VPD_ATA, VPD_LIMITS, VPD_MEDIUM,
	};
	unsigned int count = sizeof(pages) - !drive->spec.like;

	switch (page) {
	case VPD_PAGES:
		memcpy(reply + 4, pages, count);
		return 4 + count;
	case VPD_SERIAL:
		return put_text(reply + 4, ATA_ID_SERNO_LEN, drive->spec.serial) - reply;
	case VPD_DEVICE_ID:
		return device_id(drive, reply);
	case VPD_ATA:
		return ata_information(drive, reply);
	case VPD_LIMITS:
		hpa_put_be(reply + 8, 4, HPA_MAX_TRANSFER_BYTES / hpa_block_bytes(drive));
		return 64;
	case VPD_MEDIUM:
		return medium(drive->spec.like, reply);
	default:
		return -1;
	}
}

int hpa_inquiry(const struct hpa_drive *drive, const u8 *cdb, u8 *reply)
{
	int bytes;

	if (!(cdb[1] & EVPD))
		return cdb[2] ? -1 : standard_data(drive, reply);

	bytes = vpd_page(drive, cdb[2], reply);
	reply[1] = cdb[2];
	hpa_put_be(reply + 2, 2, bytes - 4);
	return bytes;
}
