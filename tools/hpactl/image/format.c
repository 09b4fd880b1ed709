// SPDX-License-Identifier: GPL-2.0-only
/*
 * Telling that an image is not a raw disk. A guest can write these bytes, so they are
 * only ever a reason to refuse or to warn: nothing is opened as what it looks like.
 */

#include "image/disk.h"
#include "image/format.h"

#define MAGIC(bytes)	{ bytes, sizeof(bytes) - 1 }
#define VHD_MAGIC	"conectix"

static const struct signature {
	size_t offset;
	struct {
		const char *data;
		size_t bytes;
	} magic;
	struct format format;
} signatures[] = {
	{ 0, MAGIC("QFI\xfb\0\0\0\1"),		{ "a qcow image", NULL, "qemu-img convert" } },
	{ 0, MAGIC("QFI\xfb\0\0\0"),		{ "a qcow2 image", "qcow2" } },
	{ 0, MAGIC("KDMV"),			{ "a VMDK image", "vmdk" } },
	{ 0, MAGIC("COWD"),			{ "a VMDK image", "vmdk" } },
	{ 0, MAGIC("# Disk DescriptorFile"),	{ "a VMDK descriptor", "vmdk" } },
	{ 64, MAGIC("\x7f\x10\xda\xbe"),	{ "a VDI image", "vdi" } },
	{ 0, MAGIC(VHD_MAGIC),			{ "a VHD image", "vpc" } },
	{ 0, MAGIC("vhdxfile"),			{ "a VHDX image", "vhdx" } },
	{ 0, MAGIC("QED\0"),			{ "a QED image", NULL, "qemu-img convert" } },
	{ 0, MAGIC("EVF\t\r\n\xff\0"),		{ "an E01 image", NULL, "ewfexport" } },
	{ 0, MAGIC("EVF2\r\n\x81\0"),		{ "an Ex01 image", NULL, "ewfexport" } },
	{ 0, MAGIC("\x1f\x8b\x08"),		{ "compressed with gzip", NULL, "zcat" } },
	{ 0, MAGIC("\xfd\x37zXZ\0"),		{ "compressed with xz", NULL, "xzcat" } },
	{ 0, MAGIC("\x28\xb5\x2f\xfd"),		{ "compressed with zstd", NULL, "zstdcat" } },
	{ 0, MAGIC("\x50\x2a\x4d\x18"),		{ "compressed with zstd", NULL, "zstdcat" } },
	{ 4, MAGIC("1AY&SY"),			{ "compressed with bzip2", NULL, "bzcat" } },
	{ 0, MAGIC("\x04\x22\x4d\x18"),		{ "compressed with lz4", NULL, "lz4cat" } },
	{ 0, MAGIC("PK\3\4"),			{ "compressed with zip", NULL, "unzip -p" } },
	{ 0, MAGIC("7z\xbc\xaf\x27\x1c"),	{ "compressed with 7-Zip", NULL, "7z e -so" } },
};

/* Whether the value of --format, which may be NULL, is one for qemu-nbd */
bool needs_server(const char *format)
{
	if (!format || !strcmp(format, "raw"))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(signatures); i++)
		if (!strcmp(format, signatures[i].format.name ?: "raw"))
			return true;
	fail(EXIT_USAGE, "a format is raw, qcow2, vmdk, vdi, vpc (for VHD) or vhdx, not '%s'",
	     format);
}

/* NULL for what looks raw */
const struct format *format_of_head(const void *head, size_t bytes)
{
	for (const struct signature *s = signatures; s < signatures + ARRAY_SIZE(signatures); s++)
		if (s->offset + s->magic.bytes <= bytes &&
		    !memcmp((const char *)head + s->offset, s->magic.data, s->magic.bytes))
			return &s->format;
	return NULL;
}

const struct format *format_of(const struct disk *disk)
{
	char head[SECTOR_BYTES], tail[SECTOR_BYTES];
	size_t bytes = MIN(disk->bytes, SECTOR_BYTES);

	read_disk(disk, head, bytes, 0);
	if (format_of_head(head, bytes) || disk->number || disk->bytes <= SECTOR_BYTES)
		return format_of_head(head, bytes);

	/* A VHD of fixed size is a raw disk and then a footer, of 511 bytes in old ones. */
	bytes = disk->bytes % SECTOR_BYTES ?: SECTOR_BYTES;
	read_disk(disk, tail, bytes, disk->bytes - bytes);
	return bytes >= SECTOR_BYTES - 1 && !memcmp(tail, VHD_MAGIC, strlen(VHD_MAGIC)) ?
	       format_of_head(tail, bytes) : NULL;
}
