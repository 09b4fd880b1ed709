/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_SERVER_H
#define HPACTL_IMAGE_SERVER_H

#include "base/basics.h"

struct server {
	dev_t number;		/* of its nbd device */
	const char *image, *format, *socket, *log;
};

char *server_label(const char *log, const char *format, const char *image);
char *server_socket(const char *log);
struct server server_of(dev_t number);
const char *blame_server(const char *path);
bool server_has_ended(const struct server *server);
int hold_server(const struct server *server);
void fail_requests(const struct server *server);
void clear_up_killed_server(const struct server *server);
bool stop_server(const struct server *server, int held);

#endif
