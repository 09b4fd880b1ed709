# SPDX-License-Identifier: GPL-2.0-only

# Underscores, because a module cannot contain an object of its own name.
# modprobe takes dm-hpa-offset for the same.
obj-m := dm_hpa_offset.o

dm_hpa_offset-y := dm-hpa-offset.o \
	$(addprefix src/target/,arguments.o faults.o identity.o ioctl.o lifetime.o \
		message.o request.o sg-io.o sleep.o status.o suspend.o table.o) \
	$(addprefix src/port/,disk.o io.o port.o) \
	$(addprefix src/drive/,command.o device.o eraser.o in-flight.o job.o medium.o \
		metadata.o sync-io.o trace.o transfer-at-once.o transfer-trim.o transfer.o \
		wait.o) \
	$(addprefix src/cache/,direct-io.o forget.o holder.o map-change.o partitions.o \
		past-end.o) \
	$(addprefix src/scsi/,disk.o inquiry.o sat.o sense.o) \
	$(addprefix src/ata/,accessible-max.o defects.o drive.o erase.o execute.o \
		features.o identify.o like.o logs.o medium.o multiple.o overlay.o power.o \
		profile.o reason.o record.o sanitize.o security.o set-features.o \
		set-max-security.o set-max.o smart.o taskfile.o transfer.o trim.o)

# The SATA port, if the kernel has what it needs
ifeq ($(CONFIG_SATA_HOST),y)
obj-m += sata_hpa_offset.o
sata_hpa_offset-y := $(addprefix src/sata/,bridge.o disk.o host.o power.o queue.o sender.o \
	timeout.o)
endif

# $(call hpa-probe,NAME,HEADER,REGEX) defines HAVE_NAME for the compat.h files
# if the header matches. Stable kernels backport changes, so versions do not tell.
hpa-probe = $(shell grep -qszE '$(3)' $(srctree)/include/linux/$(2) && echo -DHAVE_$(1))

hpa-probes := \
	$(call hpa-probe,BD_MAPPING,blk_types.h,\*bd_mapping;) \
	$(call hpa-probe,HOLDER_OPS,blkdev.h,struct blk_holder_ops) \
	$(call hpa-probe,I_PRIVATE_LOCK,fs.h,i_private_lock;) \
	$(call hpa-probe,FOLIO_BATCH_H,folio_batch.h,folio_batch_init) \
	$(call hpa-probe,BI_BVEC_DONE,bvec.h,bi_bvec_done;) \
	$(call hpa-probe,WQ_PERCPU,workqueue.h,WQ_PERCPU) \
	$(call hpa-probe,BDEV_SYNCHRONOUS,blkdev.h,bdev_synchronous) \
	$(call hpa-probe,HEX_H,hex.h,hex2bin) \
	$(call hpa-probe,ALLOC_DISK_LIMITS,blkdev.h,define blk_alloc_disk.lim) \
	$(call hpa-probe,IOCTL_FORWARD,device-mapper.h,bool \*forward) \
	$(call hpa-probe,PAGE_PINNED,blk_types.h,BIO_PAGE_PINNED) \
	$(call hpa-probe,FLUSH_BYPASSES_MAP,device-mapper.h,flush_bypasses_map) \
	$(call hpa-probe,BDEV_FILE,blkdev.h,bdev_file_open_by_dev) \
	$(call hpa-probe,BDEV_HANDLE,blkdev.h,bdev_open_by_dev) \
	$(call hpa-probe,SPLIT_IO_AT,bio.h,bio_split_io_at) \
	$(call hpa-probe,RESET_OPS,libata.h,struct ata_reset_operations) \
	$(call hpa-probe,SDEV_INIT,../scsi/scsi_host.h,sdev_init) \
	$(call hpa-probe,TIMEOUT_ACTION,../scsi/scsi_host.h,enum scsi_timeout_action) \
	$(call hpa-probe,NOOP_QC_PREP,libata.h,ata_noop_qc_prep) \
	$(call hpa-probe,BOOL_FILL_RTF,libata.h,bool ..qc_fill_rtf)

hpa-version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(src)/dkms.conf)

ccflags-y += -I$(src) -I$(src)/src $(hpa-probes) -DHPA_VERSION='"$(hpa-version)"' \
	-DHPA_VERSION_NUMBERS=$(subst .,$(comma),$(hpa-version))
