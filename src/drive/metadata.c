// SPDX-License-Identifier: GPL-2.0-only
/* Reading and writing the non-volatile state (rule 22). */

#include <linux/vmalloc.h>

#include "drive/metadata.h"
#include "drive/transfer.h"

int hpa_load_metadata(struct hpa_table *table, const char **why)
{
	struct hpa_metadata *metadata = &table->metadata;
	struct hpa_stored stored = { table->drive.state.nv };
	u8 *slots;
	int r;

	if (!metadata->dev)
		return 0;

	*why = "Cannot read the metadata";
	slots = __vmalloc(HPA_METADATA_BYTES, GFP_KERNEL | __GFP_NOWARN);
	if (!slots)
		return -ENOMEM;
	r = hpa_sync_io(metadata->dev->bdev, REQ_OP_READ | REQ_META, metadata->sector, slots,
			HPA_METADATA_BYTES);
	if (!r) {
		*why = hpa_decode_metadata(&table->drive.spec, slots, &stored);
		r = *why ? -EINVAL : 0;
	}
	vfree(slots);
	if (stored.medium_sectors && stored.medium_sectors != table->ti->len)
		DMERR("%s: the metadata was written for %llu sectors",
		      dm_table_device_name(table->ti->table), stored.medium_sectors);
	if (r)
		return r;

	if (stored.damaged && !metadata->stored.damaged)
		DMWARN("%s: metadata record %u is damaged; the cap of %llu sectors may be old",
		       dm_table_device_name(table->ti->table), stored.next_slot,
		       stored.nv.cap.blocks << table->drive.spec.block_shift);
	metadata->stored = stored;
	if (metadata->keeping == HPA_LEAVE_IDENTITY)
		metadata->identity = stored.identity;
	return 0;
}

/* Never over the newest record, which is what a crash falls back on. */
static int write_record(struct hpa_table *table, const struct hpa_nv *nv,
			const struct hpa_identity *identity, u8 *slot)
{
	struct hpa_metadata *metadata = &table->metadata;
	struct hpa_stored *stored = &metadata->stored;
	int r;

	hpa_encode_record(&table->drive.spec, nv, identity, stored->sequence + 1, slot);
	r = hpa_sync_io(metadata->dev->bdev, REQ_OP_WRITE | REQ_META | REQ_SYNC | REQ_FUA,
			metadata->sector + stored->next_slot * (HPA_SLOT_BYTES >> SECTOR_SHIFT),
			slot, HPA_SLOT_BYTES);
	if (r)
		return r;

	stored->nv = *nv;
	stored->identity = *identity;
	stored->sequence++;
	stored->next_slot = !stored->next_slot;
	stored->damaged = false;
	stored->fallback_erases = false;
	return 0;
}

static int write_records(struct hpa_table *table, const struct hpa_nv *nv, u8 *slot)
{
	const struct hpa_stored *stored = &table->metadata.stored;
	const struct hpa_identity *identity = &table->metadata.identity;
	bool ends_sanitize = stored->fallback_erases ||
			     stored->nv.sanitize.stage == HPA_SANITIZE_RUNNING;
	int r;

	/* Fill both slots the first time, so that one blank slot can mean "new". */
	if (!stored->sequence) {
		r = write_record(table, &stored->nv, &stored->identity, slot);
		if (r)
			return r;
	}

	/* A write that reports an error may have landed all the same: try to undo it. */
	r = write_record(table, nv, identity, slot);
	if (r && write_record(table, &stored->nv, &stored->identity, slot))
		DMERR("%s: metadata cannot be written; it may hold the old state or the new",
		      dm_table_device_name(table->ti->table));
	if (r)
		return r;

	/*
	 * Damage to one record must not bring an old cap or password back. Least of all a running
	 * sanitize, which would erase again.
	 */
	r = write_record(table, nv, identity, slot);
	return ends_sanitize ? r : 0;
}

enum hpa_reason hpa_store_metadata(struct hpa_table *table, const struct hpa_nv *nv)
{
	u8 *slot;
	int r;

	if (!table->metadata.dev)
		return HPA_OK;
	if (table->drive.spec.read_only || bdev_read_only(table->metadata.dev->bdev))
		return HPA_READ_ONLY;

	slot = vmalloc(HPA_SLOT_BYTES);
	r = slot ? write_records(table, nv, slot) : -ENOMEM;
	vfree(slot);
	return r ? HPA_METADATA_FAILED : HPA_OK;
}
