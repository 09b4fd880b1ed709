// SPDX-License-Identifier: GPL-2.0-only
/* The status, in its three forms. */

#include <linux/string_helpers.h>

#include "ata/features.h"
#include "drive/part.h"
#include "target/methods.h"
#include "target/table.h"

static const char *hpa_error_name(enum hpa_reason reason)
{
	u8 error = hpa_reasons[reason].ata_error;

	return error == ATA_IDNF ? "idnf" : error == ATA_UNC ? "unc" : error ? "abrt" : "none";
}

/* Scripts read this: new keys go at the end. */
static void hpa_emit_info(struct hpa_table *table, char *result, unsigned int maxlen)
{
	static const char * const security[] = { "inactive", "unlocked", "locked", "frozen" };
	static const char * const width[] = { "none", "lba28", "lba48" };
	struct hpa_device *device = table->device;
	unsigned int sz = 0, shift = table->drive.spec.block_shift;
	const struct hpa_part *const *part;
	const struct hpa_drive *drive;
	char list[HPA_EXTRAS_BYTES];
	const struct hpa_state *state;

	spin_lock(&device->lock);
	drive = device->live == table ? &device->drive : &table->drive;
	state = &drive->state;

	DMEMIT("native_sectors=%llu max_sectors=%llu nv_max_sectors=%llu offset=%s",
	       hpa_native_blocks(drive) << shift, state->cur.blocks << shift,
	       state->nv.cap.blocks << shift, str_on_off(state->offset));
	DMEMIT(" security=%s unlock_tries=%u set_by=%s nv_set=%s",
	       security[state->security], state->unlock_tries, width[state->cur.set_by],
	       state->nv_set_used ? "used" : "allowed");
	DMEMIT(" revert=%s lookahead=%s profile=%s persistent=%s",
	       str_on_off(state->revert), str_on_off(hpa_lookahead(drive)),
	       drive->spec.profile->name, str_yes_no(table->metadata.dev));
	DMEMIT(" rejected_io=%lld last_error=%s reason=%s",
	       atomic64_read(&device->rejected_io), hpa_error_name(device->last_reason),
	       hpa_reasons[device->last_reason].name);
	if (device->sata_host >= 0)
		DMEMIT(" sata=%d", device->sata_host);
	else
		DMEMIT(" sata=none");
	DMEMIT(" features=%s", hpa_name_extras(drive->spec.features & HPA_FEATURE_SETS, list));
	DMEMIT(" quirks=%s", hpa_name_extras(drive->spec.features & HPA_QUIRKS, list));
	DMEMIT(" medium_sectors=%llu freezes=%s", drive->spec.medium_blocks << shift,
	       hpa_name_extras(hpa_frozen(state), list));
	for (part = hpa_parts; *part; part++)
		if ((*part)->status)
			sz += (*part)->status(table, drive, result + sz, maxlen - sz);
	DMEMIT(" basics=%s note=%s", hpa_name_extras(drive->spec.features & HPA_BASICS, list),
	       *state->nv.note ? state->nv.note : "none");
	spin_unlock(&device->lock);
}

void hpa_status(struct dm_target *ti, status_type_t type, unsigned int status_flags,
		char *result, unsigned int maxlen)
{
	struct hpa_table *table = ti->private;
	unsigned int sz = 0;

	switch (type) {
	case STATUSTYPE_INFO:
		hpa_emit_info(table, result, maxlen);
		break;
	case STATUSTYPE_TABLE:
		hpa_emit_table(table, result, maxlen);
		break;
	case STATUSTYPE_IMA:
		DMEMIT_TARGET_NAME_VERSION(ti->type);
		DMEMIT(",device_name=%s,start=%llu,max_sectors=%llu,profile=%s;",
		       table->dev->name, table->start_sector, table->max_sectors,
		       table->drive.spec.profile->name);
		break;
	}
}
