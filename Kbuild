# SPDX-License-Identifier: GPL-2.0-only

# Outside a kernel tree nothing reads Kconfig. MINIMAL=1 leaves out every optional part.
ifdef KBUILD_EXTMOD
hpa-parts := $(if $(filter-out 0,$(MINIMAL)),,OVERLAY ACCESSIBLE_MAX ERASE HEALTH TRIM IDENTITY \
	MULTIPLE QUIRKS NOTE TRACE FILL SLEEP PORT)
$(if $(hpa-parts),,$(if $(CONFIG_DM_HPA_OFFSET), \
	$(error MINIMAL=1 cannot override a kernel that has the target in its own configuration)))
CONFIG_DM_HPA_OFFSET := m
CONFIG_DM_HPA_OFFSET_KUNIT_TEST :=
CONFIG_DM_HPA_OFFSET_SATA := $(if $(hpa-parts),$(if $(CONFIG_SATA_HOST),m))
$(foreach part,$(hpa-parts),$(eval CONFIG_DM_HPA_OFFSET_$(part) := y))
ccflags-y += $(hpa-parts:%=-DCONFIG_DM_HPA_OFFSET_%=1)
endif

# Before Linux 6.10, $(src) is relative in a kernel tree.
hpa-top := $(if $(filter /%,$(src))$(KBUILD_EXTMOD),$(src),$(dir $(lastword $(MAKEFILE_LIST))))

# Underscores, because a module cannot contain an object of its own name.
# modprobe takes dm-hpa-offset for the same.
obj-$(CONFIG_DM_HPA_OFFSET) += dm_hpa_offset.o
dm_hpa_offset-y := dm-hpa-offset.o src/features/parts.o
dm_hpa_offset-y += $(addprefix src/target/,arguments.o ioctl.o lifetime.o message.o request.o \
	sg-io.o status.o suspend.o table.o)
dm_hpa_offset-y += $(addprefix src/drive/,command.o device.o in-flight.o job.o map-change.o \
	metadata.o transfer.o wait.o)
dm_hpa_offset-y += $(addprefix src/scsi/,disk.o inquiry.o sat.o)
dm_hpa_offset-y += $(addprefix src/ata/,drive.o execute.o features.o identify.o power.o \
	profile.o reason.o record.o set-features.o set-max-security.o set-max.o taskfile.o \
	transfer.o)

dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_OVERLAY) += $(addprefix src/features/overlay/,dm-overlay.o \
	overlay.o)
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_ACCESSIBLE_MAX) += $(addprefix src/features/accessible-max/,\
	accessible-max.o dm-accessible-max.o)
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_ERASE) += $(addprefix src/features/erase/,dm-erase.o \
	dm-eraser.o erase.o sanitize.o security.o)
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_HEALTH) += $(addprefix src/features/health/,defects.o \
	dm-health.o dm-io.o logs.o medium.o smart.o)
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_TRIM) += $(addprefix src/features/trim/,dm-trim.o trim.o)
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_IDENTITY) += $(addprefix src/features/identity/,\
	dm-identity.o like.o)
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_MULTIPLE) += $(addprefix src/features/multiple/,\
	dm-multiple.o multiple.o)
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_QUIRKS) += $(addprefix src/features/quirks/,dm-quirks.o \
	quirks.o)
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_NOTE) += src/features/note/dm-note.o
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_TRACE) += src/features/trace/dm-trace.o
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_FILL) += src/features/fill/dm-fill.o
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_SLEEP) += src/features/sleep/dm-sleep.o
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_PORT) += $(addprefix src/sata/port/,command.o disk.o io.o \
	partitions.o port.o rules.o)
dm_hpa_offset-$(CONFIG_DM_HPA_OFFSET_KUNIT_TEST) += $(addprefix tests/rules/, \
	accessible-max.o adapter.o address-offset.o combined.o erase.o health.o identity.o \
	multiple.o overlay.o power.o profiles.o quirks.o rules.o send.o set-max-security.o \
	set-max.o transfers.o trim.o)

obj-$(CONFIG_DM_HPA_OFFSET_SATA) += sata_hpa_offset.o
sata_hpa_offset-y := $(addprefix src/sata/host/,bridge.o disk.o host.o power.o queue.o timeout.o)

# $(call hpa-probe,NAME,HEADER,REGEX) defines HAVE_NAME for the compat.h files
# if the header matches. Stable kernels backport changes, so versions do not tell.
hpa-probe = $(shell grep -qszE '$(3)' $(srctree)/include/linux/$(2) && echo -DHAVE_$(1))

hpa-probes := \
	$(call hpa-probe,BD_MAPPING,blk_types.h,\*bd_mapping;) \
	$(call hpa-probe,HOLDER_OPS,blkdev.h,struct blk_holder_ops) \
	$(call hpa-probe,WQ_PERCPU,workqueue.h,WQ_PERCPU) \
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

hpa-version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(hpa-top)/dkms.conf)

ccflags-y += -I$(hpa-top) -I$(hpa-top)/src -I$(hpa-top)/src/features/trace $(hpa-probes) \
	-DHPA_VERSION='"$(hpa-version)"' -DHPA_VERSION_NUMBERS=$(subst .,$(comma),$(hpa-version))
