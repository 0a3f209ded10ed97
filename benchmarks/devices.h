// What the benchmarks' programs share. It is C, and ends the program at the first error.
#ifndef FADEWIRE_BENCHMARK_DEVICES_H
#define FADEWIRE_BENCHMARK_DEVICES_H

#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static inline int checked(int result, const char* what) {
    if (result < 0) {
        perror(what);
        exit(1);
    }
    return result;
}

// Sockets that are made from now on belong to this namespace of "ip netns".
static inline void enterNamespace(const char* name) {
    char path[256];
    snprintf(path, sizeof path, "/run/netns/%s", name);
    int fd = checked(open(path, O_RDONLY), path);
    checked(setns(fd, CLONE_NEWNET), "setns");
    close(fd);
}

static inline int openTap(const char* name, int openFlags, short tapFlags) {
    struct ifreq request;
    memset(&request, 0, sizeof request);
    strncpy(request.ifr_name, name, IFNAMSIZ - 1);
    request.ifr_flags = IFF_TAP | IFF_NO_PI | tapFlags;
    int fd = checked(open("/dev/net/tun", O_RDWR | openFlags), "/dev/net/tun");
    checked(ioctl(fd, TUNSETIFF, &request), name);
    return fd;
}

#endif
