// SPDX-License-Identifier: GPL-2.0-only

#include "ata/reason.h"

const struct hpa_reason_info hpa_reasons[HPA_NR_REASONS] = {
	[HPA_OK] = { "none", "success" },

	[HPA_UNSUPPORTED] = {
		"unsupported", "this drive has no such command", ATA_ABORTED },
	[HPA_BAD_ADDRESS] = {
		"bad-address", "the registers hold no valid address", ATA_ABORTED },
	[HPA_BAD_TRANSFER] = {
		"bad-transfer", "the data is too short or goes the wrong way", ATA_ABORTED },
	[HPA_BAD_FIELD] = {
		"bad-cdb", "the request has an invalid field" },
	[HPA_UNPAIRED] = {
		"unpaired", "SET MAX must directly follow READ NATIVE MAX of the same width",
		ATA_ABORTED },
	[HPA_ABOVE_NATIVE] = {
		"above-native", "the address is above the native max", ATA_ABORTED },
	[HPA_OTHER_WIDTH] = {
		"other-width", "the SET MAX of the other width made the protected area",
		ATA_ABORTED },
	[HPA_NV_USED] = {
		"nv-used", "one non-volatile SET MAX for each hard reset", ATA_ABORTED },
	[HPA_NV_USED_IDNF] = {
		"nv-used", "one non-volatile SET MAX for each hard reset", ATA_IDNF },
	[HPA_NV_IN_OFFSET] = {
		"nv-in-offset", "no non-volatile SET MAX in offset mode", ATA_ABORTED },
	[HPA_NO_HPA] = {
		"no-hpa", "offset mode needs a non-volatile protected area", ATA_ABORTED },
	[HPA_IS_LOCKED] = {
		"locked", "SET MAX is locked", ATA_ABORTED },
	[HPA_IS_FROZEN] = {
		"frozen", "SET MAX is frozen until power-on", ATA_ABORTED },
	[HPA_NO_PASSWORD] = {
		"no-password", "LOCK needs a password to be set", ATA_ABORTED },
	[HPA_NOT_LOCKED] = {
		"not-locked", "there is no lock to undo", ATA_ABORTED },
	[HPA_WRONG_PASSWORD] = {
		"wrong-password", "the password does not match", ATA_ABORTED },
	[HPA_NO_TRIES] = {
		"no-tries", "no UNLOCK attempts are left until power-on", ATA_ABORTED },
	[HPA_PAST_MAX] = {
		"past-max", "the request reaches past the max address", ATA_ABORTED },
	[HPA_ACROSS_WRAP] = {
		"across-wrap", "the request crosses the wrap point", ATA_ABORTED },

	[HPA_MALFORMED] = {
		"malformed", "the message is malformed" },
	[HPA_SUSPENDED] = {
		"suspended", "the device is suspended", 0, true },
	[HPA_TIMED_OUT] = {
		"timed-out", "the command did not end in time" },
	[HPA_KILLED] = {
		"killed", "the sender was killed while it waited" },
	[HPA_IN_USE] = {
		"in-use", "the device is mounted, held or mapped into memory", ATA_ABORTED, true },
	[HPA_OPEN_ELSEWHERE] = {
		"in-use", "something else has the device open (exclusive_switch)",
		ATA_ABORTED, true },
	[HPA_RELOAD_PENDING] = {
		"reload-pending", "a table for another drive is loaded", ATA_ABORTED, true },
	[HPA_WRITEBACK_FAILED] = {
		"writeback-failed", "cached data could not be written first", ATA_ABORTED },
	[HPA_READ_ONLY] = {
		"read-only", "the device is read-only", ATA_ABORTED },
	[HPA_READ_FAILED] = {
		"io-error", "the backing device failed a read", ATA_UNC },
	[HPA_WRITE_FAILED] = {
		"io-error", "the backing device failed a write or a flush", ATA_ABORTED },
	[HPA_METADATA_FAILED] = {
		"metadata-failed", "the metadata could not be written", ATA_ABORTED },
	[HPA_NO_PORT_DRIVER] = {
		"no-sata", "the module sata_hpa_offset cannot be loaded" },
	[HPA_PORT_FAILED] = {
		"sata-failed", "the SATA port could not be made" },
	[HPA_NOT_ATTACHED] = {
		"not-attached", "the drive has no SATA port" },
	[HPA_UNPLUGGED] = {
		"unplugged", "the command was for a SATA disk that is gone", ATA_ABORTED },
	[HPA_DISK_IN_USE] = {
		"in-use", "the SATA disk or a partition of it is mounted or held",
		ATA_ABORTED, true },
	[HPA_DISK_DIRTY] = {
		"in-use", "the SATA disk has cached writes; sync it first", ATA_ABORTED, true },
	[HPA_PORT_BUSY] = {
		"in-use", "a command on the mapped device is waiting for the SATA disk",
		ATA_ABORTED, true },
};
