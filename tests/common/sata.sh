# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The SATA port and its disk.

# Set HOST and SD to the SCSI host and the disk of the drive's port.
find_sd() {
	HOST=$(dmsetup status "$NAME")
	HOST=${HOST##* sata=}
	HOST=${HOST%% *}
	SD=$(echo /sys/class/scsi_disk/"$HOST":*/device/block/*)
	SD=/dev/${SD##*/}
	[[ -b $SD ]]
}

attach() {
	need_module sata_hpa_offset
	msg attach_sata
	at_exit detach_if_there "$NAME"
	find_sd
}

detach_if_there() {
	wait_until eval "! dmsetup status ${1@Q} | grep -q 'sata=[0-9]' ||
		dmsetup message ${1@Q} 0 detach_sata"
}

# sd_has_size SECTORS: of whichever disk the port has now
sd_has_size() {
	find_sd && [[ $(< "/sys/block/${SD##*/}/size") == "$1" ]]
}

sd_size_is() {
	sd_has_size "$1" || fail "$SD does not have $1 sectors: $(cat "/sys/block/${SD##*/}/size")"
}

# From Linux 6.18 a drive that is found locked gets a disk of no size.
libata_hides_locked_disk() {
	new_log > /dev/null
	sd_has_size 0 && grep -q "Security locked, setting capacity to zero" "$SCRATCH/log"
}

# Have libata reset the link, and look at the drive again.
scan_host() {
	echo "- - -" > "/sys/class/scsi_host/host$HOST/scan"
}

# It keeps the target loaded. A disk that is gone may take a moment to let go of it.
unload_port() {
	[[ ! -d /sys/module/sata_hpa_offset ]] || wait_until rmmod sata_hpa_offset
}
