// SPDX-License-Identifier: GPL-2.0-only
/* The table line: reading it, checking it and printing it. */

#include "ata/execute.h"
#include "ata/features.h"
#include "drive/part.h"
#include "target/compat.h"
#include "target/table.h"

#define name_of(loaded)	dm_table_device_name((loaded)->ti->table)

static bool fits(struct dm_dev *dev, sector_t sector, sector_t sectors)
{
	sector_t end;

	return !check_add_overflow(sector, sectors, &end) && end <= bdev_nr_sectors(dev->bdev);
}

static int open_device(struct hpa_table *table, const char *path, struct dm_dev **dev)
{
	return dm_get_device(table->ti, path, dm_table_get_mode(table->ti->table), dev);
}

static void set_physical_sector(struct hpa_table *table)
{
	struct block_device *bdev = table->bdev;
	struct hpa_spec *spec = &table->drive.spec;
	u32 blocks = bdev_physical_block_size(bdev) / bdev_logical_block_size(bdev);
	sector_t first_aligned = max(bdev_alignment_offset(bdev), 0) >> SECTOR_SHIFT;

	/* IDENTIFY has 14 bits for the offset. */
	if (!is_power_of_2(blocks) || blocks > BIT(14))
		return;
	spec->physical_shift = ilog2(blocks);
	spec->physical_offset = ((table->start_sector - first_aligned) >> spec->block_shift) &
				(blocks - 1);
}

static int parse_medium(struct hpa_table *table, const char *path, const char *start)
{
	struct hpa_spec *spec = &table->drive.spec;
	struct dm_target *ti = table->ti;
	int r;

	if (kstrtou64(start, 10, &table->start_sector))
		return hpa_refuse(table, "start is not a decimal number below 2^64");

	r = open_device(table, path, &table->dev);
	if (r) {
		ti->error = "Backing device lookup failed";
		return r;
	}
	table->bdev = table->dev->bdev;
	if (bdev_is_zoned(table->bdev))
		return hpa_refuse(table, "Backing device is zoned");
	if (bdev_logical_block_size(table->bdev) > SZ_4K)
		return hpa_refuse(table, "Backing device has a logical block above 4096 bytes");
	if (!hpa_is_aligned(table->dev, table->start_sector))
		return hpa_refuse(table, "start is not aligned to the logical block");
	if (!hpa_is_aligned(table->dev, ti->len))
		return hpa_refuse(table, "length is not aligned to the logical block");
	if (!fits(table->dev, table->start_sector, ti->len))
		return hpa_refuse(table,
				  "start plus length is beyond the end of the backing device");

	spec->block_shift = ilog2(bdev_logical_block_size(table->bdev)) - SECTOR_SHIFT;
	spec->medium_blocks = ti->len >> spec->block_shift;
	set_physical_sector(table);
	return 0;
}

static int parse_max_sectors(struct hpa_table *table, char **values)
{
	if (kstrtou64(values[0], 10, &table->max_sectors))
		return hpa_refuse(table, "max_sectors is not a decimal number below 2^64");
	if (!table->max_sectors)
		return hpa_refuse(table, "max_sectors is 0");
	if (table->max_sectors > table->ti->len)
		return hpa_refuse(table, "max_sectors is above the native size");
	if (!hpa_is_aligned(table->dev, table->max_sectors))
		return hpa_refuse(table, "max_sectors is not aligned to the logical block");
	return 0;
}

/* Two partitions of a disk, or a disk and a partition, can name the same sectors. */
static bool metadata_overlaps(const struct hpa_table *table)
{
	struct block_device *data = table->bdev, *meta = table->metadata.dev->bdev;
	sector_t data_sector = get_start_sect(data) + table->start_sector;
	sector_t meta_sector = get_start_sect(meta) + table->metadata.sector;

	return data->bd_disk == meta->bd_disk && meta_sector < data_sector + table->ti->len &&
	       data_sector < meta_sector + HPA_METADATA_SECTORS;
}

/* A torn write damages a whole physical block, so the slots must not share one. */
static bool metadata_is_aligned(const struct hpa_metadata *metadata)
{
	unsigned int bytes = bdev_physical_block_size(metadata->dev->bdev);

	return IS_ALIGNED(metadata->sector, min_t(u32, bytes, HPA_SLOT_BYTES) >> SECTOR_SHIFT);
}

static int parse_metadata(struct hpa_table *table, char **values)
{
	struct hpa_metadata *metadata = &table->metadata;
	int r;

	if (kstrtou64(values[1], 10, &metadata->sector))
		return hpa_refuse(table, "metadata sector is not a decimal number below 2^64");

	r = open_device(table, values[0], &metadata->dev);
	if (r) {
		table->ti->error = "metadata device lookup failed";
		return r;
	}
	if (bdev_is_zoned(metadata->dev->bdev))
		return hpa_refuse(table, "metadata device is zoned");
	if (bdev_logical_block_size(metadata->dev->bdev) > HPA_SLOT_BYTES)
		return hpa_refuse(table, "metadata device has a logical block above 4096 bytes");
	if (!metadata_is_aligned(metadata))
		return hpa_refuse(table, "metadata sector is not aligned to the physical block");
	if (!fits(metadata->dev, metadata->sector, HPA_METADATA_SECTORS))
		return hpa_refuse(table, "metadata needs 16 sectors before the end of its device");
	if (metadata_overlaps(table))
		return hpa_refuse(table, "metadata overlaps the mapped range");
	return 0;
}

static int parse_profile(struct hpa_table *table, char **values)
{
	table->drive.spec.profile = hpa_find_profile(values[0]);
	return table->drive.spec.profile ? 0 : hpa_refuse(table, "profile is unknown");
}

int hpa_parse_list(struct hpa_table *table, const char *list, unsigned int kind,
		   const char *if_unknown)
{
	const char *rest = hpa_parse_extras(list, kind, &table->extras);
	char known[HPA_EXTRAS_BYTES];

	if (!rest)
		return 0;
	DMERR("%s: '%.*s' is not one of %s", name_of(table),
	      min_t(int, strcspn(rest, ","), 32), rest, hpa_name_extras(kind, known));
	return hpa_refuse(table, if_unknown);
}

static int parse_features(struct hpa_table *table, char **values)
{
	return hpa_parse_list(table, values[0], HPA_FEATURE_SETS, "features has an unknown name");
}

static int emit_max_sectors(const struct hpa_table *table, char *to, size_t size)
{
	return scnprintf(to, size, " %llu", table->max_sectors);
}

static int emit_metadata(const struct hpa_table *table, char *to, size_t size)
{
	return scnprintf(to, size, " %s %llu", table->metadata.dev->name, table->metadata.sector);
}

static int emit_profile(const struct hpa_table *table, char *to, size_t size)
{
	return scnprintf(to, size, " %s", table->drive.spec.profile->name);
}

static int emit_features(const struct hpa_table *table, char *to, size_t size)
{
	char list[HPA_EXTRAS_BYTES];

	return scnprintf(to, size, " %s", hpa_name_extras(table->extras & HPA_FEATURE_SETS, list));
}

#define FLAG(name, field) \
	{ #name, #name " is repeated", .flag = offsetof(struct hpa_table, field) }

static const struct hpa_option core_options[] = {
	HPA_OPTION(max_sectors, 1),
	HPA_OPTION(metadata, 2),
	HPA_OPTION(profile, 1),
	HPA_OPTION(features, 1),
	FLAG(split_at_wrap, drive.spec.split_at_wrap),
	FLAG(exclusive_switch, exclusive_switch),
	FLAG(ephemeral, ephemeral),
	FLAG(page_writes, page_writes),
	{ }
};

/* The options of every part, built or not, in the order in which they are printed */
static const char * const names[] = {
	"max_sectors", "metadata", "profile", "split_at_wrap", "model", "serial",
	"exclusive_switch", "features", "dco_sectors", "quirks", "firmware", "wwn", "identity",
	"erase_seconds", "erase_pattern", "like", "bad_sectors", "dead_sectors", "ephemeral",
	"page_writes",
};

static const struct hpa_option *find_option(const char *name)
{
	const struct hpa_option *option = core_options;
	const struct hpa_part *const *part = hpa_parts;

	for (;; option = (*part++)->options) {
		for (; option && option->name; option++)
			if (!strcasecmp(name, option->name))
				return option;
		if (!*part)
			return NULL;
	}
}

static int refuse_lacking(struct hpa_table *table, const char *what)
{
	DMERR("%s: this module was built without %s", name_of(table), what);
	return hpa_refuse(table, "The table needs a part that this module lacks");
}

static int parse_option(struct hpa_table *table, struct dm_arg_set *args)
{
	const char *name = dm_shift_arg(args);
	const struct hpa_option *option = find_option(name);
	char **values = args->argv;
	unsigned int i = 0;

	while (i < ARRAY_SIZE(names) && strcasecmp(name, names[i]))
		i++;
	if (i == ARRAY_SIZE(names)) {
		DMERR("%s: there is no option '%.32s'", name_of(table), name);
		return hpa_refuse(table, "Unknown option");
	}
	if (!option)
		return refuse_lacking(table, name);

	if (__test_and_set_bit(i, &table->options))
		return hpa_refuse(table, option->if_repeated);
	if (args->argc < option->nr_values)
		return hpa_refuse(table, option->if_short);
	dm_consume_args(args, option->nr_values);
	if (option->parse)
		return option->parse(table, values);
	*((bool *)table + option->flag) = true;
	return 0;
}

static int parse_options(struct hpa_table *table, struct dm_arg_set *args)
{
	unsigned int count;
	int r = 0;

	if (!args->argc)
		return 0;
	if (kstrtouint(dm_shift_arg(args), 10, &count) || count != args->argc)
		return hpa_refuse(table, "Option count is not the number of words after it");

	while (args->argc && !r)
		r = parse_option(table, args);
	return r;
}

static unsigned int lacking_features(unsigned int features)
{
	const struct hpa_rules *rules;
	unsigned int i;

	for (i = 0; (rules = hpa_rules_of_part(i)); i++)
		features &= ~rules->features;
	return features & HPA_FEATURE_SETS;
}

/* From options that are each valid */
static int make_drive(struct hpa_table *table)
{
	sector_t native_sectors = table->dco_sectors ?: table->ti->len;
	struct hpa_spec *spec = &table->drive.spec;
	char list[HPA_EXTRAS_BYTES];
	struct hpa_nv nv = {};
	unsigned int lacking;
	const char *why;

	spec->features = hpa_add_extras(spec->profile, hpa_table_extras(table));
	hpa_tell_parts(describe, table);
	lacking = lacking_features(spec->features);
	if (lacking)
		return refuse_lacking(table, hpa_name_extras(lacking, list));
	why = hpa_ask_parts(why_not_make, table);
	if (why)
		return hpa_refuse(table, why);
	if (spec->medium_blocks > hpa_addressable_blocks(spec->features))
		return hpa_refuse(table, "length is more than the profile can address");
	if (table->max_sectors > native_sectors)
		return hpa_refuse(table, "max_sectors is above dco_sectors");
	if (table->ephemeral && table->metadata.dev)
		return hpa_refuse(table, "ephemeral cannot go with metadata");

	table->max_sectors = table->max_sectors ?: native_sectors;
	if (table->max_sectors < native_sectors && !(spec->features & HPA_CAN_CAP))
		return hpa_refuse(table, "max_sectors needs SET MAX or amac, and like has neither");
	nv.cap.blocks = table->max_sectors >> spec->block_shift;
	if (native_sectors < table->ti->len)
		nv.overlay_blocks = native_sectors >> spec->block_shift;
	hpa_power_on(&table->drive, nv);
	return 0;
}

int hpa_parse_table(struct hpa_table *table, struct dm_arg_set *args)
{
	struct hpa_spec *spec = &table->drive.spec;
	int r;

	if (args->argc < 2)
		return hpa_refuse(table, "Invalid argument count: a device and a start are needed");

	spec->read_only = !(dm_table_get_mode(table->ti->table) & BLK_OPEN_WRITE);
	spec->profile = hpa_profiles;

	r = parse_medium(table, args->argv[0], args->argv[1]);
	if (r)
		return r;
	dm_consume_args(args, 2);
	return parse_options(table, args) ?: make_drive(table);
}

void hpa_emit_table(const struct hpa_table *table, char *result, unsigned int maxlen)
{
	unsigned int i, count = 0, sz = 0;

	for_each_set_bit(i, &table->options, ARRAY_SIZE(names))
		count += 1 + find_option(names[i])->nr_values;

	DMEMIT("%s %llu", table->dev->name, table->start_sector);
	if (count)
		DMEMIT(" %u", count);

	for_each_set_bit(i, &table->options, ARRAY_SIZE(names)) {
		const struct hpa_option *option = find_option(names[i]);

		DMEMIT(" %s", option->name);
		if (option->emit)
			sz += option->emit(table, result + sz, maxlen - sz);
	}
}
