// SPDX-License-Identifier: GPL-2.0-only
/* The status, in its three forms. */

#include <linux/string_helpers.h>

#include "ata/features.h"
#include "drive/part.h"
#include "target/status.h"
#include "target/table.h"

static const char *hpa_error_name(enum hpa_reason reason)
{
	switch (hpa_reasons[reason].ata_error) {
	case ATA_ABORTED:
		return "abrt";
	case ATA_IDNF:
		return "idnf";
	case ATA_UNC:
		return "unc";
	default:
		return "none";
	}
}

static void hpa_emit_extras(const struct hpa_table *table, const struct hpa_drive *drive,
			    char *result, unsigned int maxlen)
{
	const struct hpa_spec *spec = &drive->spec;
	const struct hpa_part *const *part;
	char list[HPA_EXTRAS_BYTES];
	unsigned int sz = 0;

	DMEMIT(" features=%s", hpa_name_extras(spec->features & HPA_FEATURE_SETS, list));
	DMEMIT(" quirks=%s", hpa_name_extras(spec->features & HPA_QUIRKS, list));
	DMEMIT(" medium_sectors=%llu freezes=%s", spec->medium_blocks << spec->block_shift,
	       hpa_name_extras(hpa_frozen(&drive->state), list));
	for (part = hpa_parts; *part; part++)
		if ((*part)->status)
			sz += (*part)->status(table, drive, result + sz, maxlen - sz);
	DMEMIT(" basics=%s note=%s", hpa_name_extras(spec->features & HPA_BASICS, list),
	       *drive->state.nv.note ? drive->state.nv.note : "none");
}

/* Scripts read this: new keys go at the end. */
static void hpa_emit_info(struct hpa_table *table, char *result, unsigned int maxlen)
{
	static const char * const security[] = { "inactive", "unlocked", "locked", "frozen" };
	static const char * const width[] = { "none", "lba28", "lba48" };
	struct hpa_device *device = table->device;
	unsigned int sz = 0, shift = table->drive.spec.block_shift;
	const struct hpa_drive *drive;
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
	hpa_emit_extras(table, drive, result + sz, maxlen - sz);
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
