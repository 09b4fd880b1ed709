// SPDX-License-Identifier: GPL-2.0-only
/* Quirks in the target. Each has its effect beside the rule that it bends. */

#include "ata/features.h"
#include "features/parts.h"
#include "features/quirks/quirks.h"
#include "target/table.h"

static int parse_quirks(struct hpa_table *table, char **values)
{
	return hpa_parse_list(table, values[0], HPA_QUIRKS, "quirks has an unknown name");
}

static int emit_quirks(const struct hpa_table *table, char *to, size_t size)
{
	char list[HPA_EXTRAS_BYTES];

	return scnprintf(to, size, " %s", hpa_name_extras(table->extras & HPA_QUIRKS, list));
}

static const struct hpa_option options[] = {
	HPA_OPTION(quirks, 1),
	{ }
};

static const char *why_not_make(const struct hpa_table *table)
{
	return hpa_check_extras(table->drive.spec.features);
}

/* For the status of a table that is not live yet */
static int attach(struct hpa_table *table)
{
	hpa_freeze_at_boot(&table->drive);
	return 0;
}

static void make_live(struct hpa_table *table, const struct hpa_table *before)
{
	if (!before)
		hpa_freeze_at_boot(&table->device->drive);
}

const struct hpa_part hpa_quirks_part = {
	.options	= options,
	.why_not_make	= why_not_make,
	.attach		= attach,
	.make_live	= make_live,
};
