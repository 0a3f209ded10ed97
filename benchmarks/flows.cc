// Runs TCP flows from one namespace to 10.0.K.2 in another, and prints each flow's goodput in Mbit/s.
//   flows FROM_NETNS TO_NETNS COUNT SECONDS [CONGESTION_CONTROL]
// It looks at its sockets every millisecond and no more often, so that it leaves the cores to what it measures.
#include <arpa/inet.h>
#include <netinet/tcp.h>

#include <chrono>
#include <iostream>
#include <string>
#include <vector>

#include "devices.h"

using Clock = std::chrono::steady_clock;

struct Flow {
    int sender;
    int receiver;
    long bytes = 0;
    Clock::time_point first{};
    Clock::time_point last{};
};

static int socketIn(const std::string& name) {
    enterNamespace(name.c_str());
    return checked(socket(AF_INET, SOCK_STREAM, 0), "socket");
}

static Flow connectFlow(const std::string& from, const std::string& to, unsigned number, const char* control) {
    sockaddr_in address{AF_INET, 0, {htonl(0x0a000002 | number << 8)}, {}};
    auto* any = reinterpret_cast<sockaddr*>(&address);
    socklen_t length = sizeof address;
    int listener = socketIn(to);
    checked(bind(listener, any, length), "bind");
    checked(listen(listener, 1), "listen");
    checked(getsockname(listener, any, &length), "getsockname");
    int sender = socketIn(from);
    if (control != nullptr) {
        checked(setsockopt(sender, IPPROTO_TCP, TCP_CONGESTION, control, strlen(control)), control);
    }
    checked(connect(sender, any, length), "connect");
    return {sender, checked(accept(listener, nullptr, nullptr), "accept")};
}

// A flow's count runs from one arrival to another, so that a slow link is not rounded to whole segments.
static void pump(std::vector<Flow>& flows, double seconds) {
    static std::vector<char> buffer(1 << 22);
    for (Flow& flow : flows) {
        flow.bytes = -1;
    }
    for (auto end = Clock::now() + std::chrono::duration<double>(seconds); Clock::now() < end; usleep(1000)) {
        for (Flow& flow : flows) {
            send(flow.sender, buffer.data(), buffer.size(), MSG_DONTWAIT);
            long count = recv(flow.receiver, buffer.data(), buffer.size(), MSG_DONTWAIT | MSG_TRUNC);
            if (count > 0) {
                flow.last = Clock::now();
                flow.first = flow.bytes < 0 ? flow.last : flow.first;
                flow.bytes = flow.bytes < 0 ? 0 : flow.bytes + count;
            }
        }
    }
}

int main(int argc, char* argv[]) {
    std::vector<Flow> flows;
    for (int number = 0; number < std::stoi(argv[3]); number++) {
        flows.push_back(connectFlow(argv[1], argv[2], number, argc > 5 ? argv[5] : nullptr));
    }
    pump(flows, 3);  // past slow start
    pump(flows, std::stod(argv[4]));
    for (const Flow& flow : flows) {
        std::cout << flow.bytes * 8e-6 / std::chrono::duration<double>(flow.last - flow.first).count() << '\n';
    }
}
