// SPDX-License-Identifier: GPL-2.0-only

#include "ata/reason.h"

const struct hpa_reason_info hpa_reasons[HPA_NR_REASONS] = {
#define OUTCOME(symbol, ...) \
	[symbol] = { __VA_ARGS__ },
#include "ata/reason-list.h"
};
