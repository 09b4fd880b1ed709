#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What stock programs make of the feature sets, on the mapped device and on the SATA disk.
# The sizes are from public reports.
#
# Kernels: first
# Slow

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

overlay_that_looks_like_no_HPA() {
	sectors fill "$DISK" $((START + 926773160)) 16
	says "926773168/926773168, HPA is disabled" hdparm -N "$IT"
	says "Real max sectors: 976773168" hdparm --dco-identify "$IT"
	says "Device Configuration Overlay feature set" hdparm -I "$IT"
	testdisk /log /debug /list "$IT"
	says "dco 976773168 sectors" cat testdisk.log
	says "Device Configuration Overlay (DCO) present" cat testdisk.log
	rm testdisk.log

	# An imager removes it, copies, and sets the same one again.
	hdparm $YES --dco-restore "$IT"
	expect "$(sectors show "$DEV" 926773160 16)" "926773160+16=disk:$((START + 926773160))"
	hdparm $YES --dco-setmax 926773168 "$IT"
	size_is 926773168
	hdparm --dco-freeze "$IT"
	hdparm $YES --dco-restore "$IT" || true
	status_has reason=dco-frozen max_sectors=926773168
	prints_nothing sectors changed "$DISK" $((START + 926773160)) 16
}

test_an_overlay_is_found_removed_and_set_again() {
	need_programs testdisk
	sparse_disk 976773168
	on_both overlay_that_looks_like_no_HPA dco_sectors 926773168
}

sizes_above_2_to_the_31() {
	hdparm $YES --dco-setmax 2930275055 "$IT"
	says "2930275055/2930275055" hdparm -N "$IT"
	says "2930274000/2930275055, HPA is enabled" hdparm $YES -N p2930274000 "$IT"
	sg_raw -r 512 -o data "$IT" 85 08 0e 00 c2 00 01 00 00 00 00 00 00 40 b1 00
	expect "$(od -An -j6 -N8 -tu8 data | xargs)" 2930277167
	says "Real max sectors: 2930277168" hdparm --dco-identify "$IT"
	sectors write "$DEV" 2930273999
	expect "$(sectors show "$DISK" $((START + 2930273999)) 2)" \
		"$((START + 2930273999))+1=host:2930273999 $((START + 2930274000))+1=zero"
}

test_sizes_between_2_to_the_31_and_2_to_the_32() {
	need_programs sg_raw
	sparse_disk 2930277168
	on_both sizes_above_2_to_the_31 features dco
}

accessible_max() {
	says "$N/$N, ACCESSIBLE MAX ADDRESS disabled" hdparm -N "$IT"
	says "$R/$N, ACCESSIBLE MAX ADDRESS enabled" hdparm $YES -N "$R" "$IT"
	says "$R/$N" hdparm -N "p$N" "$IT"
	status_has "nv_max_sectors=$R" reason=nv-used
	disk_is_untouched
}

test_hdparm_sets_the_accessible_max() {
	on_both accessible_max features amac
}

smartctl_says() {
	says "ATA Security is: $1" smartctl -d sat -g security "$IT"
}

security() {
	sectors fill "$DISK"
	smartctl_says "Disabled, NOT FROZEN [SEC1]"
	hdparm --user-master m --security-set-pass boss "$IT"
	hdparm --security-set-pass secret "$IT"
	says "revision code = 1 supported enabled not locked not frozen" hdparm -I "$IT"
	msg reset power
	[[ $IT == "$DEV" ]] || { find_sd && IT=$SD; }
	smartctl_says "ENABLED, PW level HIGH, **LOCKED** [SEC4]"
	fails_with "sg_read failed" sg_dd if="$IT" blk_sgio=1 count=1 of=/dev/null

	hdparm --security-erase wrong "$IT" || true
	status_has password=locked password_tries=4
	hdparm --security-unlock secret "$IT"
	if [[ $IT != "$DEV" ]] && libata_hides_locked_disk; then
		scan_host
		wait_until sd_has_size "$R"
	fi
	expect "$(sectors show "$IT" 0)" "0+1=disk:$START"
	hdparm --user-master m --security-disable boss "$IT"
	status_has password=none
	disk_is_untouched

	hdparm --security-set-pass NULL "$IT"
	hdparm --security-erase NULL "$IT"
	disk_changed "$START+896=zero"
	hdparm --user-master m --security-erase-enhanced boss "$IT"
	disk_changed "$START+$N=zero"
	hdparm --security-freeze "$IT"
	smartctl_says "Disabled, frozen [SEC2]"
}

test_hdparm_and_smartctl_with_the_Security_feature_set() {
	need_programs smartctl sg_dd
	on_both security features security dco_sectors 896 max_sectors "$R"
}

sanitize() {
	sectors fill "$DISK"
	says "SANITIZE feature set * OVERWRITE_EXT command * BLOCK_ERASE_EXT command" hdparm -I "$IT"
	says "SD0 Sanitize Idle" hdparm --sanitize-status "$IT"
	hdparm $YES --sanitize-overwrite hex:a5a5a5a5 "$IT"
	wait_until has_status sanitize=succeeded
	disk_changed "$START+$N=other"
	expect "$(od -An -N4 -tx4 "$IT")" " a5a5a5a5"

	hdparm $YES --sanitize-block-erase "$IT"
	wait_until has_status sanitize=succeeded
	says "Completed Without Error" hdparm --sanitize-status "$IT"
	disk_changed "$START+$N=zero"
	hdparm --sanitize-freeze-lock "$IT"
	says "SD1 Sanitize Frozen" hdparm --sanitize-status "$IT"
}

test_hdparm_with_the_Sanitize_feature_set() {
	on_both sanitize features sanitize dco_sectors 896 max_sectors "$R"
}

test_hdparm_sends_a_crypto_scramble() {
	need_programs hdparm
	drive features crypto max_sectors "$R"
	status_has features=sanitize,crypto
	says CRYPTO_SCRAMBLE_EXT hdparm -I "$DEV"
	hdparm $YES --sanitize-crypto-scramble "$DEV"
	wait_until has_status sanitize=succeeded
	disk_changed "$START+$N=zero"
}

run_tests
