/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BASE_JSON_H
#define HPACTL_BASE_JSON_H

#include <json-c/json.h>

#include "base/basics.h"

/* Give the JSON object in the variable "object" a member. */
#define ADD(name, type, value) json_object_object_add(object, name, json_object_new_##type(value))

void print_json(struct json_object *object);

#endif
