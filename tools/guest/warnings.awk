# SPDX-License-Identifier: GPL-2.0-only
#
# Print a kernel log's first warning with the lines after it, and succeed if there is one.
# The log is the console's, or that of /dev/kmsg.

# Any machine that starts on vhost-scsi draws a report from lockdep, which takes two
# directories of configfs for one.
function is_about_configfs(report) {
	return report ~ /configfs_depend_item.*vhost_scsi_port_link/
}

# A buffered write marks a buffer up to date and then dirty. If the page's writeback fails
# between the two, that clears the first mark, and Linux warns. Any failing disk does this:
# to see it, rewrite and flush one page of dm-delay over dm-error for a few seconds.
function is_about_lost_write(report) {
	return lost_write && report ~ /^[^\n]* mark_buffer_dirty\+/ &&
	       report ~ /<TASK>\r?\n([^\n]* \? [^\n]*\n)*[^\n?]* (__)?block_commit_write/
}

# These two are Linux's own faults.
function is_known(report) {
	return report !~ /hpa_offset\]/ && (is_about_configfs(report) || is_about_lost_write(report))
}

function show(text) {
	if (shown++ < 60)
		print text
}

/lost async page write/ { lost_write = 1 }

!shown && /WARNING: (possible circular locking|.* mark_buffer_dirty\+)/ { in_report = 1 }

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
