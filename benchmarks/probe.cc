// Sends raw frames out of "left" in one namespace, for "right" in another.
//   probe FROM_NETNS TO_NETNS BYTES SECONDS            as fast as it can; the caller counts what arrives
//   probe FROM_NETNS TO_NETNS BYTES SECONDS PER_SECOND prints the median and the p99 of their latency in microseconds
#include <arpa/inet.h>
#include <linux/if_packet.h>

#include <algorithm>
#include <ctime>
#include <iostream>
#include <vector>

#include "devices.h"

static constexpr int kEtherType = 0x88b5;
static constexpr int kStampOffset = 14;

static long nanosOf(const timespec& time) {
    return time.tv_sec * 1000000000 + time.tv_nsec;
}

static long now() {
    timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    return nanosOf(time);
}

static int packetSocket(const char* space, const char* device, int etherType) {
    enterNamespace(space);
    int fd = checked(socket(AF_PACKET, SOCK_RAW, 0), "socket");
    sockaddr_ll address{AF_PACKET, htons(etherType), int(if_nametoindex(device)), 0, 0, 0, {}};
    checked(bind(fd, reinterpret_cast<sockaddr*>(&address), sizeof address), "bind");
    return fd;
}

// The kernel stamps a frame as it arrives, so reading it later adds nothing.
static void collect(int fd, std::vector<long>& latencies) {
    char frame[64];
    char control[64];
    iovec part{frame, sizeof frame};
    for (msghdr message{nullptr, 0, &part, 1, control, sizeof control, 0}; recvmsg(fd, &message, MSG_DONTWAIT) > 0;) {
        long sent;
        memcpy(&sent, frame + kStampOffset, sizeof sent);
        latencies.push_back(nanosOf(*reinterpret_cast<timespec*>(CMSG_DATA(CMSG_FIRSTHDR(&message)))) - sent);
    }
}

int main(int argc, char* argv[]) {
    std::vector<unsigned char> frame = {2, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 1, kEtherType >> 8, kEtherType & 0xff};
    frame.resize(std::stoi(argv[3]));
    long nanos = std::stod(argv[4]) * 1e9;
    int out = packetSocket(argv[1], "left", 0);
    if (argc < 6) {
        for (long end = now() + nanos; now() < end;) {
            send(out, frame.data(), frame.size(), 0);
        }
        return 0;
    }
    int in = packetSocket(argv[2], "right", kEtherType);
    int on = 1;
    checked(setsockopt(in, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof on), "timestamps");
    std::vector<long> latencies;
    for (long due = now(), end = due + nanos; due < end; due += 1e9 / std::stod(argv[5])) {
        collect(in, latencies);
        timespec wake{due / 1000000000, due % 1000000000};
        clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &wake, nullptr);
        long sent = now();
        memcpy(&frame[kStampOffset], &sent, sizeof sent);
        send(out, frame.data(), frame.size(), 0);
    }
    std::sort(latencies.begin(), latencies.end());
    std::cout << latencies.at(latencies.size() / 2) / 1e3 << ' ' << latencies.at(latencies.size() * 99 / 100) / 1e3
              << std::endl;
}
