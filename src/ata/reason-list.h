/* SPDX-License-Identifier: GPL-2.0-only */
/* Each reason, and its struct hpa_reason_info. Whoever includes this defines OUTCOME(). */

OUTCOME(HPA_OK, "none", "success")

/* The drive's rules */
OUTCOME(HPA_UNSUPPORTED, "unsupported", "this drive has no such command", ATA_ABORTED)
OUTCOME(HPA_BAD_ADDRESS, "bad-address", "the registers hold no valid address", ATA_ABORTED)
OUTCOME(HPA_BAD_TRANSFER, "bad-transfer", "the data is too short or goes the wrong way",
	ATA_ABORTED)
OUTCOME(HPA_BAD_FIELD, "bad-cdb", "the request has an invalid field")
OUTCOME(HPA_UNPAIRED, "unpaired", "SET MAX must directly follow READ NATIVE MAX of the same width",
	ATA_ABORTED)
OUTCOME(HPA_ABOVE_NATIVE, "above-native", "the address is above the native max", ATA_ABORTED)
OUTCOME(HPA_OTHER_WIDTH, "other-width", "the SET MAX of the other width made the protected area",
	ATA_ABORTED)
OUTCOME(HPA_NV_USED, "nv-used", "one non-volatile SET MAX for each hard reset", ATA_ABORTED)
OUTCOME(HPA_NV_USED_IDNF, "nv-used", "one non-volatile SET MAX for each hard reset", ATA_IDNF)
OUTCOME(HPA_NV_IN_OFFSET, "nv-in-offset", "no non-volatile SET MAX in offset mode", ATA_ABORTED)
OUTCOME(HPA_NO_HPA, "no-hpa", "offset mode needs a non-volatile protected area", ATA_ABORTED)
OUTCOME(HPA_IS_LOCKED, "locked", "SET MAX is locked", ATA_ABORTED)
OUTCOME(HPA_IS_FROZEN, "frozen", "the cap is frozen until power-on", ATA_ABORTED)
OUTCOME(HPA_NO_PASSWORD, "no-password", "LOCK needs a password to be set", ATA_ABORTED)
OUTCOME(HPA_NOT_LOCKED, "not-locked", "there is no lock to undo", ATA_ABORTED)
OUTCOME(HPA_WRONG_PASSWORD, "wrong-password", "the password does not match", ATA_ABORTED)
OUTCOME(HPA_NO_TRIES, "no-tries", "no UNLOCK attempts are left until power-on", ATA_ABORTED)
OUTCOME(HPA_PAST_MAX, "past-max", "the request reaches past the max address", ATA_ABORTED,
	.rejects_io = true)
OUTCOME(HPA_ACROSS_WRAP, "across-wrap", "the request crosses the wrap point", ATA_ABORTED,
	.rejects_io = true)

/* Those of the feature sets and quirks that a table adds */
OUTCOME(HPA_DCO_FROZEN, "dco-frozen", "the overlay is frozen until power-on", ATA_ABORTED)
OUTCOME(HPA_DCO_EXISTS, "dco-exists", "there is an overlay already; restore first", ATA_ABORTED)
OUTCOME(HPA_HPA_EXISTS, "hpa-exists", "the overlay cannot change while there is a protected area",
	ATA_ABORTED)
OUTCOME(HPA_DCO_FEATURE, "dco-feature",
	"this drive's overlay can lower its size, and turn nothing off", ATA_ABORTED)
OUTCOME(HPA_BAD_CHECKSUM, "bad-checksum", "the data has a wrong signature or checksum", ATA_ABORTED)
OUTCOME(HPA_AMAC_USED, "nv-used", "one SET ACCESSIBLE MAX ADDRESS for each power cycle",
	ATA_ABORTED)
OUTCOME(HPA_DRIVE_LOCKED, "security-locked", "the drive is locked, and needs its password",
	ATA_ABORTED, .rejects_io = true)
OUTCOME(HPA_SECURITY_FROZEN, "security-frozen", "the Security feature set is frozen until power-on",
	ATA_ABORTED)
OUTCOME(HPA_PASSWORD_NOT_SET, "no-password", "that password has not been set", ATA_ABORTED)
OUTCOME(HPA_PASSWORD_EXPIRED, "no-tries", "no password attempts are left until power-on",
	ATA_ABORTED)
OUTCOME(HPA_MAXIMUM_LEVEL, "maximum-level",
	"at the maximum level the master password can only erase", ATA_ABORTED)
OUTCOME(HPA_UNPREPARED, "unpaired", "ERASE UNIT must directly follow ERASE PREPARE", ATA_ABORTED)
OUTCOME(HPA_ERASING, "erasing", "an erase is under way", ATA_ABORTED, .rejects_io = true)
OUTCOME(HPA_BAD_KEY, "bad-key", "the address does not hold the key of this command", ATA_ABORTED)
OUTCOME(HPA_SANITIZE_FROZEN, "sanitize-frozen", "the Sanitize feature set is frozen until power-on",
	ATA_ABORTED)
OUTCOME(HPA_SANITIZE_HAS_FAILED, "sanitize-failed",
	"the last sanitize failed, and none has succeeded since", ATA_ABORTED, .rejects_io = true)
OUTCOME(HPA_QUIRK, "quirk", "the table has the quirk native-max-aborts", ATA_ABORTED)
OUTCOME(HPA_NO_SUCH_BLOCK, "no-such-block", "the last block that the drive claims does not exist",
	ATA_IDNF, .rejects_io = true)
OUTCOME(HPA_BAD_SECTOR, "bad-sector", "a bad or dead sector cannot be read", ATA_UNC,
	.rejects_io = true)
OUTCOME(HPA_DEAD_SECTOR, "dead-sector", "a dead sector cannot be written", ATA_IDNF,
	.rejects_io = true)
OUTCOME(HPA_TOO_MANY_BAD, "too-many-bad", "the list of bad sectors is full, at 8192 ranges",
	ATA_ABORTED)
OUTCOME(HPA_MULTIPLE_OFF, "multiple-off", "READ and WRITE MULTIPLE are turned off", ATA_ABORTED)
OUTCOME(HPA_SMART_OFF, "smart-off", "SMART is turned off", ATA_ABORTED)
OUTCOME(HPA_SELF_TEST_FAILED, "self-test-failed", "the self-test has found a bad sector",
	ATA_ABORTED)
OUTCOME(HPA_ERASE_HAS_FAILED, "erase-failed", "the table has the quirk erase-fails", ATA_ABORTED)
OUTCOME(HPA_BRIDGE_REFUSES, "no-passthrough", "the table has the quirk no-passthrough")

/* What only the target can know */
OUTCOME(HPA_MALFORMED, "malformed", "the message is malformed")
OUTCOME(HPA_SUSPENDED, "suspended", "the device is suspended", 0, true)
OUTCOME(HPA_TIMED_OUT, "timed-out", "the command did not end in time")
OUTCOME(HPA_KILLED, "killed", "the sender was killed while it waited")
OUTCOME(HPA_IN_USE, "in-use", "the device is mounted, held or mapped into memory", ATA_ABORTED,
	true)
OUTCOME(HPA_OPEN_ELSEWHERE, "in-use", "another program has the device open", ATA_ABORTED, true)
OUTCOME(HPA_RELOAD_PENDING, "reload-pending", "a table for another drive is loaded", ATA_ABORTED,
	true)
OUTCOME(HPA_WRITEBACK_FAILED, "writeback-failed", "cached data could not be written first",
	ATA_ABORTED)
OUTCOME(HPA_READ_ONLY, "read-only", "the device is read-only", ATA_ABORTED)
OUTCOME(HPA_READ_FAILED, "io-error", "the backing device failed a read", ATA_UNC)
OUTCOME(HPA_WRITE_FAILED, "io-error", "the backing device failed a write or a flush", ATA_ABORTED)
OUTCOME(HPA_METADATA_FAILED, "metadata-failed", "the metadata could not be written", ATA_ABORTED)
OUTCOME(HPA_NO_METADATA, "no-metadata",
	"a permanent change needs the table option metadata or ephemeral", ATA_ABORTED)
OUTCOME(HPA_ERASE_CUT, "cut-short", "a power cycle has ended the erase", ATA_ABORTED)
OUTCOME(HPA_NO_PORT_DRIVER, "no-sata", "the module sata_hpa_offset cannot be loaded")
OUTCOME(HPA_PORT_FAILED, "sata-failed", "the SATA port could not be made")
OUTCOME(HPA_NOT_ATTACHED, "not-attached", "the drive has no SATA port")
OUTCOME(HPA_UNPLUGGED, "unplugged", "the command was for a SATA disk that is gone", ATA_ABORTED)
OUTCOME(HPA_DISK_IN_USE, "in-use", "the SATA disk or a partition of it is mounted or held",
	ATA_ABORTED, true)
OUTCOME(HPA_DISK_DIRTY, "in-use", "the SATA disk has cached writes; sync it first", ATA_ABORTED,
	true)
OUTCOME(HPA_PORT_BUSY, "in-use", "a command on the mapped device is waiting for the SATA disk",
	ATA_ABORTED, true)
