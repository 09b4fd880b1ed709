# SPDX-License-Identifier: GPL-2.0-only

# Underscores, because a module cannot contain an object of its own name.
# modprobe takes dm-hpa-offset for the same.
obj-m := dm_hpa_offset.o

dm_hpa_offset-y := dm-hpa-offset.o dm-hpa-offset-cache.o dm-hpa-offset-device.o \
		   dm-hpa-offset-io.o dm-hpa-offset-ioctl.o dm-hpa-offset-message.o \
		   dm-hpa-offset-metadata.o dm-hpa-offset-record.o dm-hpa-offset-table.o \
		   ata/drive.o ata/identify.o ata/profile.o ata/reason.o \
		   ata/scsi-disk.o ata/scsi-inquiry.o ata/scsi-sat.o \
		   ata/security.o ata/set-max.o ata/taskfile.o ata/transfer.o

# $(call hpa-probe,NAME,HEADER,REGEX) defines HAVE_NAME for dm-hpa-offset-compat.h
# if the header matches. Stable kernels backport changes, so versions do not tell.
hpa-probe = $(shell grep -qszE '$(3)' $(srctree)/include/linux/$(2) && echo -DHAVE_$(1))

hpa-probes := \
	$(call hpa-probe,BD_MAPPING,blk_types.h,\*bd_mapping;) \
	$(call hpa-probe,HOLDER_OPS,blkdev.h,struct blk_holder_ops) \
	$(call hpa-probe,FSYNC_BDEV,blkdev.h,int fsync_bdev) \
	$(call hpa-probe,BDEV_THAW,blkdev.h,int bdev_thaw) \
	$(call hpa-probe,MAX_FOLIO_SIZE,pagemap.h,mapping_max_folio_size) \
	$(call hpa-probe,HEX_H,hex.h,hex2bin) \
	$(call hpa-probe,ALLOC_DISK_LIMITS,blkdev.h,define blk_alloc_disk.lim) \
	$(call hpa-probe,IOCTL_FORWARD,device-mapper.h,bool \*forward) \
	$(call hpa-probe,SRCU_DOWN_READ,srcu.h,int srcu_down_read) \
	$(call hpa-probe,FLUSH_BYPASSES_MAP,device-mapper.h,flush_bypasses_map)

ccflags-y += $(hpa-probes)
