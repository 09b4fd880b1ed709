# SPDX-License-Identifier: GPL-2.0-only
#
# The Makefile of each folder of kselftests.

TEST_PROGS := $(sort $(wildcard *.sh))
TEST_FILES := ../config ../settings

include $(KSELFTEST)/lib.mk
