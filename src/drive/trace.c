// SPDX-License-Identifier: GPL-2.0-only

#include "drive/device.h"

#define CREATE_TRACE_POINTS
#include "drive/trace.h"
