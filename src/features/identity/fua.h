/* SPDX-License-Identifier: GPL-2.0-only */
/* How IDENTIFY says that a drive has writes with FUA, for the parts that say so. */
#ifndef HPA_FEATURES_IDENTITY_FUA_H
#define HPA_FEATURES_IDENTITY_FUA_H

#include "ata/words.h"

#define HPA_W84_FUA	BIT(6)		/* and in word 87 */

static inline void hpa_announce_fua(u8 *id)
{
	hpa_add_bits(id, ATA_ID_CFSSE, HPA_W84_FUA);
	hpa_add_bits(id, ATA_ID_CSF_DEFAULT, HPA_W84_FUA);
}

#endif
