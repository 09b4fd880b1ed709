// SPDX-License-Identifier: GPL-2.0-only
/* INQUIRY, as a SCSI to ATA translator answers it. */

#include "ata/identify.h"
#include "scsi/cdb.h"
#include "scsi/inquiry.h"

#define EVPD		0x01
#define VENDOR		"ATA"

enum {
	VPD_PAGES	= 0x00,
	VPD_SERIAL	= 0x80,
	VPD_DEVICE_ID	= 0x83,
	VPD_ATA		= 0x89,
	VPD_LIMITS	= 0xb0,
};

/* Cut or padded with spaces. Returns where it ends. */
static u8 *put_text(u8 *to, unsigned int bytes, const char *text)
{
	while (bytes--)
		*to++ = *text ? *text++ : ' ';
	return to;
}

/* The vendor, the product and its revision */
static void put_product(u8 *to, const char *vendor, const char *product)
{
	put_text(put_text(put_text(to, 8, vendor), 16, product), 4, HPA_FIRMWARE);
}

static int standard_data(const struct hpa_drive *drive, u8 *reply)
{
	enum { BYTES = 36, SPC_3 = 0x05, RESPONSE_FORMAT = 0x02, CMDQUE = 0x02 };

	reply[2] = SPC_3;
	reply[3] = RESPONSE_FORMAT;
	reply[4] = BYTES - 5;
	reply[7] = CMDQUE;
	put_product(reply + 8, VENDOR, drive->spec.model);
	return BYTES;
}

static int device_id(const struct hpa_drive *drive, u8 *reply)
{
	enum { ASCII = 0x02, T10_VENDOR_ID = 0x01 };
	u8 *end = put_text(reply + 8, 8, VENDOR);

	end = put_text(end, ATA_ID_PROD_LEN, drive->spec.model);
	end = put_text(end, ATA_ID_SERNO_LEN, drive->spec.serial);
	reply[4] = ASCII;
	reply[5] = T10_VENDOR_ID;
	reply[7] = end - (reply + 8);
	return end - reply;
}

static int ata_information(const struct hpa_drive *drive, u8 *reply)
{
	/* The registers after a reset, in a frame from the drive to the host */
	static const u8 signature[] = { 0x34, 0, ATA_DRDY | ATA_DSC, 1, 1, [12] = 1 };

	put_product(reply + 8, "linux", "dm-hpa-offset");
	memcpy(reply + 36, signature, sizeof(signature));
	reply[56] = ATA_CMD_ID_ATA;
	hpa_fill_identify(drive, reply + HPA_MAX_REPLY_BYTES - ATA_SECT_SIZE);
	return HPA_MAX_REPLY_BYTES;
}

static int vpd_page(const struct hpa_drive *drive, u8 page, u8 *reply)
{
	static const u8 pages[] = { VPD_PAGES, VPD_SERIAL, VPD_DEVICE_ID, VPD_ATA, VPD_LIMITS };

	switch (page) {
	case VPD_PAGES:
		memcpy(reply + 4, pages, sizeof(pages));
		return 4 + sizeof(pages);
	case VPD_SERIAL:
		return put_text(reply + 4, ATA_ID_SERNO_LEN, drive->spec.serial) - reply;
	case VPD_DEVICE_ID:
		return device_id(drive, reply);
	case VPD_ATA:
		return ata_information(drive, reply);
	case VPD_LIMITS:
		hpa_put_be(reply + 8, 4, HPA_MAX_TRANSFER_BYTES / hpa_block_bytes(drive));
		return 64;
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
