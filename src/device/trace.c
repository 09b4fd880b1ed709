// SPDX-License-Identifier: GPL-2.0-only

#include "device/state.h"

#define CREATE_TRACE_POINTS
#include "device/trace.h"
