// See example.ned. It makes real frames by itself, so that the example needs no INET and can still talk to ns-3.
#include "fadewire/RawFrame.h"

using namespace omnetpp;
using fadewire::RawFrame;
using Bytes = std::vector<std::uint8_t>;

class EchoHost : public cSimpleModule {
  protected:
    void initialize() override {
        number_ = par("number").intValue();
        if (par("peer").intValue() != 0) {
            scheduleAt(0, new cMessage("timer"));
        }
    }

    void handleMessage(cMessage* message) override {
        if (!message->isSelfMessage()) {
            receive(check_and_cast<RawFrame*>(message)->getBytes());
        } else if (sent_ < par("count").intValue()) {
            sendNext();
            scheduleAfter(par("interval"), message);
            return;
        }
        delete message;
    }

    void finish() override {
        if (par("peer").intValue() == 0) {
            return;
        }
        if (echoed_ == 0) {
            throw cRuntimeError("no datagram came back");
        }
        std::cout << "a: " << echoed_ << " of " << sent_ << " datagrams came back, after " << totalNanos_ / echoed_
                  << " ns on average" << std::endl;
    }

  private:
    static constexpr std::uint64_t kBroadcast = 0xffffffffffff;
    static constexpr std::uint64_t kIpv4 = 0x0800;
    static constexpr std::uint64_t kArp = 0x0806;
    static constexpr std::uint64_t kEchoPort = 7;
    static constexpr std::uint64_t kOwnPort = 4000;
    static constexpr std::size_t kDatagramBytes = 500;

    void sendNext() {
        std::uint64_t peer = ipOf(par("peer").intValue());
        if (peerMac_ == 0) {
            sendArp(1, kBroadcast, peer);
        } else {
            sendUdp(peerMac_, peer, kOwnPort, kEchoPort, simTime().inUnit(SIMTIME_NS));
            sent_++;
        }
    }

    void receive(const Bytes& frame) {
        std::uint64_t from = get(frame, 6, 6);
        if (get(frame, 12, 2) == kArp && get(frame, 38, 4) == ipOf(number_)) {
            peerMac_ = from;
            if (get(frame, 20, 2) == 1) {
                sendArp(2, from, get(frame, 28, 4));
            }
        } else if (get(frame, 12, 2) == kIpv4 && get(frame, 36, 2) == kEchoPort) {
            sendUdp(from, get(frame, 26, 4), kEchoPort, get(frame, 34, 2), get(frame, 42, 8));
        } else if (get(frame, 12, 2) == kIpv4 && get(frame, 36, 2) == kOwnPort) {
            totalNanos_ += simTime().inUnit(SIMTIME_NS) - get(frame, 42, 8);
            echoed_++;
        }
    }

    // The operation is 1 for a request, and 2 for a reply.
    void sendArp(std::uint64_t operation, std::uint64_t toMac, std::uint64_t toIp) {
        Bytes frame;
        put(frame, {{toMac, 6}, {ownMac(), 6}, {kArp, 2}});
        put(frame, {{0x000108000604, 6}, {operation, 2}});  // for IPv4 on Ethernet
        put(frame, {{ownMac(), 6}, {ipOf(number_), 4}, {toMac, 6}, {toIp, 4}});
        send(new RawFrame("ARP", frame), "out");
    }

    void sendUdp(std::uint64_t toMac, std::uint64_t toIp, std::uint64_t fromPort, std::uint64_t toPort,
                 std::uint64_t stamp) {
        std::uint64_t start = 0x45000000 + 28 + kDatagramBytes;  // version, header length and length
        std::uint64_t hopsAndUdp = 0x4011;
        std::uint64_t length = 8 + kDatagramBytes;
        // The Internet checksum is arithmetic modulo 0xffff.
        std::uint64_t checksum = 0xffff - (start + hopsAndUdp + ipOf(number_) + toIp) % 0xffff;
        std::uint64_t udpChecksum =
            0xffff - (ipOf(number_) + toIp + 0x11 + 2 * length + fromPort + toPort + stamp) % 0xffff;
        Bytes frame;
        put(frame, {{toMac, 6}, {ownMac(), 6}, {kIpv4, 2}});
        put(frame, {{start, 4}, {0, 4}, {hopsAndUdp, 2}, {checksum, 2}, {ipOf(number_), 4}, {toIp, 4}});
        put(frame, {{fromPort, 2}, {toPort, 2}, {length, 2}, {udpChecksum, 2}, {stamp, 8}});
        frame.resize(42 + kDatagramBytes);
        send(new RawFrame("UDP", frame), "out");
    }

    std::uint64_t ownMac() const { return 0x020000000000 + number_; }

    static std::uint64_t ipOf(int number) { return 0xc0000200 + number; }

    // Appends big-endian fields, each a value and its size.
    static void put(Bytes& bytes, std::initializer_list<std::pair<std::uint64_t, int>> fields) {
        for (auto [value, size] : fields) {
            while (size-- > 0) {
                bytes.push_back(value >> 8 * size);
            }
        }
    }

    // 0 past the end.
    static std::uint64_t get(const Bytes& frame, std::size_t at, std::size_t size) {
        std::uint64_t value = 0;
        for (std::size_t i = at; i < at + size && at + size <= frame.size(); i++) {
            value = value << 8 | frame[i];
        }
        return value;
    }

    int number_ = 0;
    std::uint64_t peerMac_ = 0;
    std::int64_t sent_ = 0;
    std::int64_t echoed_ = 0;
    std::int64_t totalNanos_ = 0;
};

Define_Module(EchoHost);
