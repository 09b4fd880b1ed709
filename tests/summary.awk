# SPDX-License-Identifier: GPL-2.0-only
#
# Count the cases in the logs, and repeat each failure with what it printed. A whole file
# counts only if it fails with no case to blame. A skip is a failure.

function failure() { print printed FILENAME ": " $0; failed++ }

FNR == 1 || after_result { printed = "" }
FNR == 1 { blamed = 0 }
{ after_result = /^(# )*(not )?ok / }
!after_result { printed = printed $0 "\n" }

/^(not )?ok [0-9]+ selftests: / {
	if (/^not|# SKIP/ && !blamed)
		failure()
	blamed = 0
	next
}
/^(# )*not ok |^(# )*ok .*# SKIP/ { failure(); blamed = 1; next }
/^(# )*ok / { passed++ }

END {
	printf "%d passed, %d failed\n", passed, failed
	exit failed || !passed
}
