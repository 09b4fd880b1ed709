# SPDX-License-Identifier: GPL-2.0-only
#
# Print a kernel log's first warning with the lines after it, and succeed if there is one.
# The log is the console's, or that of /dev/kmsg.

# Any machine that starts on vhost-scsi draws a report from lockdep, which takes two
# directories of configfs for one.
function is_known(report) {
	return report ~ /configfs_depend_item.*vhost_scsi_port_link/ && report !~ /hpa_offset\]/
}

function show(text) {
	if (shown++ < 60)
		print text
}

!shown && /WARNING: possible circular locking/ { in_report = 1 }

in_report {
	report = report $0 "\n"
	if (/<\/TASK>/) {
		if (!is_known(report))
			show(report)
		in_report = 0
		report = ""
	}
	next
}

shown || /(;|\] )(WARNING|BUG|UBSAN|Oops|kernel BUG|INFO: task|rcu: INFO|Call Trace|kmemleak: [0-9]+ new)/ {
	show($0)
}

END {
	if (in_report)
		show(report)
	exit !shown
}
