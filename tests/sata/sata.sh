#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The SATA port: its life, and where its disk's data lands (rules 26 to 28).
#
# Kernels: all

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

attached_drive() {
	drive max_sectors "$R" "$@"
	attach
}

# On a device whose driver has a timeout, so that the port lends it the caller's pages
attached_scsi_drive() {
	scsi_debug_disk "$@"
	sectors fill "$DISK" 0 $((N + 2 * START))
	attached_drive
}

# A partition in each area, at different places
partitioned_drive() {
	big_drive 49152 max_sectors 32768
	label "$DEV" dos 2048,16384
	msg enable_offset
	label "$DEV" dos 4096,4096 8192,8192
	msg disable_offset
	attach
}

# partitions_are STARTS
partitions_are() {
	find_sd
	expect "$(cat "/sys/block/${SD##*/}"/*/start | xargs)" "$1"
}

# sd_map_is SIZE SHIFT
sd_map_is() {
	sd_size_is "$1"
	expect "$(sectors show "$SD" 0 8)" "0+8=disk:$((START + $2))"
	sectors write "$SD" $(($1 - 9)) 9
	expect "$(sectors changed "$DISK" 0 $((N + 2 * START)))" \
		"$((START + ($1 - 9 + $2) % N))+9=host:$(($1 - 9))"
	sectors fill "$DISK" 0 $((N + 2 * START))
}

all_three_maps_by_sata() {
	sd_map_is "$R" 0
	msg enable_offset
	sd_map_is "$P" "$R"
	set_max_ext "$N"
	msg replug_sata
	sd_map_is "$N" "$R"
}

hold_sd_open() {
	exec {OLD}<> "$SD"
	at_exit eval "exec $OLD<&-"
}

test_attach_and_detach() {
	attached_drive
	expect "$(< "/sys/class/scsi_host/host$HOST/proc_name")" sata_hpa_offset
	expect "$(< "/sys/block/${SD##*/}/device/queue_depth")" 32
	msg attach_sata
	status_has "sata=$HOST"
	fails_with "in use" rmmod sata_hpa_offset
	fails_with "$EBUSY" dmsetup remove "$NAME"

	msg detach_sata
	status_has sata=none
	[[ ! -e $SD && ! -e /sys/class/scsi_host/host$HOST ]]
	msg detach_sata
	fails_with "$EIO" msg replug_sata
	status_has reason=not-attached
	dmsetup remove "$NAME"
}

test_attach_loads_the_module_or_says_that_it_cannot() {
	need_guest "would keep the port's module from loading"
	[[ ! -d /sys/module/sata_hpa_offset ]] || skip "the port's module is in use"
	[[ ! -e /sys/module/libata/holders/dm_hpa_offset ]]
	drive
	mkdir -p /run/modprobe.d
	echo "install sata_hpa_offset /bin/false" > "/run/modprobe.d/0-$NAME.conf"
	at_exit rm -f "/run/modprobe.d/0-$NAME.conf"
	fails_with "$EIO" msg attach_sata
	status_has reason=no-sata sata=none
	exits 1 "cannot load sata_hpa_offset" attach "$NAME"

	rm "/run/modprobe.d/0-$NAME.conf"
	msg attach_sata
	at_exit msg detach_sata
	find_sd
}

test_data_lands_by_each_map() {
	attached_drive
	all_three_maps_by_sata
}

test_data_lands_by_each_map_on_lent_pages() {
	attached_scsi_drive
	all_three_maps_by_sata
}

test_blocks_of_4096_bytes() {
	make_disk --sector-size 4096
	attached_drive
	expect "$(blockdev --getss "$SD")" 4096
	sectors write "$SD" 16 8
	disk_changed "$((START + 16))+8=host:16"
}

test_addresses_past_32_bits() {
	big_drive $((1 << 33))
	attach
	sectors write "$SD" $((N - 8)) 8
	expect "$(sectors show "$DISK" $((START + N - 9)) 10)" \
		"$((START + N - 9))+1=zero $((START + N - 8))+8=host:$((N - 8)) $((START + N))+1=zero"
}

# Slow
test_every_profile_attaches_and_many_at_once() {
	local profile name=$NAME disks=()

	for profile in generic:32 ibm-dbca:1 ibm-60gxp:1 toshiba-mk6017:1 wd-hc310:32 \
		hitachi-5k320:32; do
		NAME=$name-${profile%:*} DISK='' N=20000000
		big_drive "$N" max_sectors 17000000 profile "${profile%:*}"
		attach
		expect_in "$(new_log)" "HPA detected: current 17000000, native 20000000"
		expect "$(< "/sys/block/${SD##*/}/device/queue_depth")" "${profile#*:}"
		sectors write "$SD" 16999992 8
		expect "$(sectors show "$DISK" $((START + 16999992)) 9)" \
			"$((START + 16999992))+8=host:16999992 $((START + 17000000))+1=zero"
		disks+=("$SD")
	done
	expect "$(realpath -e "${disks[@]}" | sort -u | wc -l)" 6
}

# barely_aligned_IO_lands: in more segments than one command takes
barely_aligned_IO_lands() {
	local bytes

	attach
	bytes=$(($(< "/sys/block/${SD##*/}/queue/dma_alignment") + 1))
	sectors -a $bytes write "$SD" 3 4001
	disk_changed "$((START + 3))+4001=host:3"
	expect "$(sectors -a $bytes show "$SD" 2 4003)" \
		"2+1=disk:$((START + 2)) 3+4001=host:3 4004+1=disk:$((START + 4004))"
}

test_barely_aligned_buffers_where_the_port_copies() {
	N=4096
	drive
	barely_aligned_IO_lands
}

test_barely_aligned_buffers_where_the_port_lends() {
	N=4096
	scsi_debug_disk
	sectors fill "$DISK"
	drive
	barely_aligned_IO_lands
}

test_only_one_view_can_be_mounted() {
	big_drive 32768
	mkfs.ext4 -q "$DEV"
	mount_on "$DEV"
	in_use attach_sata
	umount mnt
	attach
	# With the newer system calls, mount does not name the error.
	LIBMOUNT_FORCE_MOUNT2=always fails_with "busy" mount "$DEV" mnt
	mount_on "$SD"
}

test_the_mapped_device_s_cache_agrees_with_the_disk() {
	attached_scsi_drive
	sectors -b show "$DEV" > /dev/null
	sectors write "$SD" 9 2
	expect "$(sectors -b show "$DEV" 8 4)" \
		"8+1=disk:$((START + 8)) 9+2=host:9 11+1=disk:$((START + 11))"
	sectors -b write "$DEV" 32
	expect "$(sectors show "$SD" 32)" "32+1=host:32"
}

test_rule_26_libata_s_resets_change_nothing() {
	local before

	attached_drive
	msg enable_offset
	set_max_ext 128
	msg set_max_freeze
	msg replug_sata
	before=$(state)
	scan_host
	expect_in "$(new_log)" "SATA link up"
	expect "$(state)" "$before"
	sd_map_is 128 "$R"
}

test_rule_26_only_the_port_has_the_words_and_commands_of_SATA() {
	need_programs hdparm
	attached_drive
	expect_in "$(hdparm -I "$SD")" "Queue depth: 32" "Native Command Queueing" \
		"Software settings preservation" "Checksum: correct"
	identify
	expect "${ID[76]}" 0
	aborts unsupported msg set_features 3
	expect_in "$(msg ata 0x60 1 0 0 0x40)" error=0x04
}

test_rule_27_the_port_does_not_break_the_mapped_device_s_pair() {
	attached_drive
	msg read_native_max_ext
	scan_host
	sectors show "$SD" 0
	msg set_max_ext 99
	size_is 100

	# Nor does libata's own READ NATIVE MAX open one for a program.
	msg replug_sata
	find_sd
	fails_with "Aborted" sg_raw "$SD" 85 07 0 0 0 0 0 0 31 0 0 0 0 40 37 0
	status_has reason=unpaired max_sectors=100
}

test_rule_20_a_lower_cap_waits_for_the_disk_s_cache() {
	attached_drive
	hold_sd_open
	sectors -b write "$SD" 600 8
	set_max_ext 512
	disk_changed "$((START + 600))+8=host:600"
}

test_rule_20_no_message_lowers_the_cap_under_a_file_system_on_a_partition() {
	partitioned_drive
	mkfs.ext4 -q "${SD}1"
	mount_on "${SD}1"
	msg read_native_max_ext
	in_use set_max_ext 20479
	umount mnt
	set_max_ext 20480
}

test_a_new_cap_holds_at_once_though_the_size_is_stale() {
	drive
	attach
	set_max_ext "$R"
	sd_size_is "$N"
	fails_with "error" sectors write "$SD" $((R - 4)) 8
	fails_with "error" sectors show "$SD" "$R"
	status_has "max_sectors=$R" reason=past-max
	disk_is_untouched
	sectors write "$SD" $((R - 8)) 8
	disk_changed "$((START + R - 8))+8=host:$((R - 8))"
}

test_a_request_across_the_wrap_point() {
	attached_drive
	msg enable_offset
	set_max_ext "$N"
	msg replug_sata
	find_sd
	fails_with "error" sectors write "$SD" $((P - 4)) 8
	disk_is_untouched
	reload max_sectors "$R" split_at_wrap
	sectors write "$SD" $((P - 4)) 8
	disk_changed "$START+4=host:$P $((START + N - 4))+4=host:$((P - 4))"
}

test_a_read_only_drive_takes_no_write() {
	make_disk
	make_dm "$NAME" "$(table)" --readonly
	attach
	fails_with "write of" sectors write "$SD" 0 8
	status_has reason=read-only
	disk_is_untouched
}

test_rule_28_a_switch_brings_the_other_area_s_partitions() {
	local host disk

	partitioned_drive
	host=$HOST disk=$SD
	partitions_are 2048
	msg enable_offset
	partitions_are "4096 8192"
	expect "$HOST $SD" "$host $disk"
	msg reset hard
	partitions_are 2048

	sg_sat_set_features --feature=9 "$SD"
	msg identify > /dev/null
	partitions_are "4096 8192"
}

test_rule_28_nothing_takes_the_disk_from_a_holder() {
	local held message

	partitioned_drive
	for held in "$SD" "${SD}1"; do
		make_dm "$NAME-top" "0 8 linear $held 0"
		for message in enable_offset "reset power" replug_sata detach_sata; do
			# shellcheck disable=SC2086
			in_use $message
		done
		fails_with Aborted sg_sat_set_features --feature=9 "$SD"
		fails_with Aborted sg_sat_set_features --feature=9 "$DEV"
		status_has offset=off reason=in-use
		msg reset hard
		sectors show "$DEV-top" 0 8
		dmsetup remove "$NAME-top"
	done
}

test_rule_28_cached_writes_land_first_and_later_ones_nowhere() {
	attached_drive
	hold_sd_open
	sectors -b write "$SD" 8 8
	msg enable_offset
	disk_changed "$((START + 8))+8=host:8"

	fails_with "dd:" eval "dd if=/dev/zero count=1 conv=fsync status=none >&$OLD"
	expect "$(head -c 512 <&"$OLD" 2> /dev/null | wc -c)" 0
	disk_changed "$((START + 8))+8=host:8"
	find_sd
	expect "$(sectors -b show "$SD" 8 8)" "8+8=disk:$((START + R + 8))"
}

test_rule_28_a_switch_through_the_disk_is_refused_over_its_cached_writes() {
	attached_drive
	hold_sd_open
	sectors -b write "$SD" 8 8
	fails_with Aborted sg_sat_set_features --feature=9 "$SD"
	status_has offset=off reason=in-use
	sync "$SD"
	sg_sat_set_features --feature=9 "$SD"
	status_has offset=on
	disk_changed "$((START + 8))+8=host:8"
}

# Slow
test_rule_28_exclusive_switch_heeds_an_open_of_the_disk() {
	attached_drive exclusive_switch
	msg enable_offset
	find_sd
	sg_sat_set_features --feature=0x89 "$SD"
	wait_until sd_has_size "$R"
	hold_sd_open
	in_use enable_offset
}

test_rule_28_a_power_cycle_replugs_the_disk() {
	local before

	attached_drive
	before=$(< "/sys/block/${SD##*/}/diskseq")
	msg reset hard
	expect "$(< "/sys/block/${SD##*/}/diskseq")" "$before"
	msg reset power
	find_sd
	(($(< "/sys/block/${SD##*/}/diskseq") > before))
}

test_a_disk_that_was_deleted_comes_back() {
	attached_drive
	echo 1 > "/sys/block/${SD##*/}/device/delete"
	msg enable_offset
	sd_map_is "$P" "$R"
}

test_a_table_for_another_drive_is_refused() {
	attached_drive
	bad_table "while a SATA port is attached" "$(table profile ibm-dbca)"
	bad_table "while a SATA port is attached" "$(table serial OTHER)"
	msg detach_sata
	dmsetup reload "$NAME" --table "$(table serial OTHER)"
	fails_with "$EBUSY" msg attach_sata
	status_has reason=reload-pending sata=none
	dmsetup clear "$NAME"
	attach
}

# Slow
test_a_page_that_is_cached_during_a_write_to_the_disk_does_not_stay() {
	need_module dm-delay
	make_disk
	make_dm "$NAME-slow" "0 $((N + 2 * START)) delay $DISK 0 0 $DISK 0 2000"
	LOOP=$(losetup -f --show --direct-io=on "$DEV-slow")
	at_exit losetup -d "$LOOP"
	DISK=$LOOP drive
	attach
	sectors write "$SD" 8 8 &
	wait_until is_writing "$LOOP"
	sectors -b show "$DEV" 8 8
	wait $!
	expect "$(sectors -b show "$DEV" 8 8)" 8+8=host:8
}

# sense_of DEVICE LBA BLOCKS: of a READ(10) that fails, as key, code and qualifier
sense_of() {
	sg_raw -r $(($3 * 512)) "$1" 28 0 0 0 "$(printf %x $(($2 >> 8)))" "$(printf %x $(($2 & 255)))" \
		0 0 "$3" 0 2>&1 | grep -oE '(Sense key|Additional sense): .*' | xargs || true
}

# both_say TEXT LBA BLOCKS
both_say() {
	expect "$(sense_of "$DEV" "$2" "$3")" "$1"
	expect "$(sense_of "$SD" "$2" "$3")" "$1"
}

test_the_disk_and_the_mapped_device_give_the_same_sense() {
	local range="Sense key: Illegal Request Additional sense: Logical block address out of range"

	need_programs sg_raw
	drive max_sectors "$R" features security
	msg enable_offset
	set_max_ext "$N"
	attach
	both_say "$range" $((P - 1)) 2
	both_say "$range" $((N - 1)) 2

	msg security_password 01
	msg reset power
	find_sd
	both_say "Sense key: Data Protect Additional sense: Logical unit access not authorized" 0 1
}

run_tests
