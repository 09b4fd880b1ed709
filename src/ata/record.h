/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The on-disk format of the non-volatile state, as pure functions that also
 * build in userspace. Documentation/formats.rst describes it.
 */
#ifndef HPA_ATA_RECORD_H
#define HPA_ATA_RECORD_H

#include "ata/drive.h"

#define HPA_MAGIC		"DMHPAOFF"
#define HPA_SLOT_BYTES		4096
#define HPA_METADATA_BYTES	(2 * HPA_SLOT_BYTES)
#define HPA_METADATA_SECTORS	(HPA_METADATA_BYTES >> SECTOR_SHIFT)

/* In a record's @flags */
enum { HPA_IDENTITY_STORED = BIT(0), HPA_IDENTITY_IS_LIKE = BIT(1) };

/*
 * What makes the drive the same one under any name, as a record holds it. The target only
 * stores this: hpactl reads it back, and puts it in the table. The strings are padded with NULs.
 */
struct hpa_identity {
	u8 flags;
	u8 block_shift;
	u8 padding[2];
	__le32 feature_sets;
	__le64 wwn;
	char profile[20];
	char model[ATA_ID_PROD_LEN];
	char serial[ATA_ID_SERNO_LEN];
	char firmware[ATA_ID_FW_REV_LEN];
	u8 like[ATA_SECT_SIZE];
};

/**
 * struct hpa_stored - what two slots of metadata say
 * @nv: the state in the newest valid record
 * @sequence: that record's number, or 0 if the metadata is new
 * @next_slot: the slot that does not hold that record
 * @damaged: that other slot should hold a valid record, and does not
 * @fallback_erases: it holds a running sanitize, and the newest does not
 * @medium_sectors: the table's length in that record, even if it is refused for that
 * @identity: the one in that record, or zeroes
 */
struct hpa_stored {
	struct hpa_nv nv;
	u64 sequence;
	unsigned int next_slot;
	bool damaged;
	bool fallback_erases;
	u64 medium_sectors;
	struct hpa_identity identity;
};

/**
 * hpa_decode_metadata() - pick the record to go by
 * @spec: the drive that it has to be for
 * @slots: HPA_METADATA_BYTES, as read
 * @stored: the result; if the metadata is new, its state is left as it was
 *
 * Return: NULL, or why the metadata cannot be used.
 */
const char *hpa_decode_metadata(const struct hpa_spec *spec, const void *slots,
				struct hpa_stored *stored);

/**
 * hpa_encode_record() - make the contents of a slot
 * @spec: the drive
 * @nv: its state
 * @identity: or NULL
 * @sequence: one more than that of the other slot
 * @slot: HPA_SLOT_BYTES, to be filled
 */
void hpa_encode_record(const struct hpa_spec *spec, const struct hpa_nv *nv,
		       const struct hpa_identity *identity, u64 sequence, void *slot);

#endif
