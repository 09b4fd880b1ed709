#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The cases of helpers/raw_ioctls.c, with the checks on warnings and leftovers.
#
# Kernels: all

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_raw_ioctls_and_guards() {
	need_module loop
	raw_ioctls
}

run_tests
