// The messages of Fadewire's simulator protocol, to bytes and back. docs/protocol.md specifies them.
#ifndef FADEWIRE_PROTOCOL_H
#define FADEWIRE_PROTOCOL_H

#include <cstdint>
#include <cstring>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

namespace fadewire {

// Nanoseconds of the simulator's clock.
using Nanos = std::int64_t;
constexpr Nanos kNever = std::numeric_limits<Nanos>::max();

constexpr std::uint16_t kVersion = 1;
constexpr std::size_t kLengthBytes = 4;
constexpr std::size_t kLongestMessage = 1 << 17;

// Whatever goes wrong with the connection, in words for the user.
class Error : public std::runtime_error {
  public:
    explicit Error(const std::string& message) : std::runtime_error("Fadewire: " + message) {}
};

enum class Type : std::uint8_t {
    kHello = 1,
    kWelcome,
    kFrame,
    kAsk,
    kFate,
    kMove,
    kAdvance,
    kGrant,
    kEnd,
    kError,
    kNotice,
    kCarrier
};

enum class Clock : std::uint8_t { kEither, kRealTime, kLockstep };

// What a frame starts with. None but a radiotap frame that says so ends with an FCS.
enum class Kind : std::uint16_t { kEthernet = 1, kDot11 = 105, kRadiotap = 127 };

enum class Role : std::uint8_t {
    kFrames,  // Fadewire carries the station's frames
    kFates    // the simulator carries them, and asks for the fate of each that the station receives
};

struct Station {
    std::string name;
    Role role = Role::kFrames;
    Kind kind = Kind::kEthernet;  // as which the station wants its frames
};

struct Hello {
    Clock clock = Clock::kEither;
    std::string simulator;
    std::string token;
    std::vector<Station> stations;  // other messages number them from 0
};

struct Welcome {
    Clock clock;
    Nanos lookahead;
    Nanos horizon;
};

// What is unknown stays at its default.
struct Radio {
    static constexpr std::int8_t kUnknownPower = -128;
    static constexpr std::uint8_t kShortPreamble = 1;
    static constexpr std::uint8_t kDamaged = 2;
    static constexpr std::uint8_t kLost = 4;

    std::uint32_t durationNanos = 0;
    std::uint32_t rateKbit = 0;
    std::uint16_t frequencyMhz = 0;
    std::int8_t powerDbm = kUnknownPower;  // as sent, or as received
    std::int8_t noiseDbm = kUnknownPower;
    std::uint8_t flags = 0;
};

// It does not own its bytes.
struct Frame {
    Nanos time = 0;
    std::uint16_t station = 0;
    Kind kind = Kind::kEthernet;
    Radio radio;
    const std::uint8_t* data = nullptr;
    std::size_t size = 0;
};

// Others have begun or ceased to occupy shared air, at a station that takes 802.11 frames.
struct Carrier {
    Nanos time = 0;
    std::uint16_t station = 0;
    bool isBusy = false;
};

// Appends messages, each with its length, to a batch of bytes.
class Writer {
  public:
    void hello(const Hello& hello) {
        begin(Type::kHello);
        raw("FDWR", 4);
        put(kVersion, 2);
        put(static_cast<std::uint8_t>(hello.clock), 1);
        putText(hello.simulator);
        putText(hello.token);
        put(hello.stations.size(), 2);
        for (const Station& station : hello.stations) {
            putText(station.name);
            put(static_cast<std::uint8_t>(station.role), 1);
            put(static_cast<std::uint16_t>(station.kind), 2);
        }
        end();
    }

    // A FRAME or an ASK.
    void frame(Type type, const Frame& frame) {
        begin(type);
        put(frame.time, 8);
        put(frame.station, 2);
        put(static_cast<std::uint16_t>(frame.kind), 2);
        put(frame.radio.durationNanos, 4);
        put(frame.radio.rateKbit, 4);
        put(frame.radio.frequencyMhz, 2);
        put(frame.radio.powerDbm, 1);
        put(frame.radio.noiseDbm, 1);
        put(frame.radio.flags, 1);
        raw(frame.data, frame.size);
        end();
    }

    void move(Nanos time, std::uint16_t station, double x, double y, double z) {
        begin(Type::kMove);
        put(time, 8);
        put(station, 2);
        for (double metres : {x, y, z}) {
            std::uint64_t bits;
            std::memcpy(&bits, &metres, sizeof bits);
            put(bits, 8);
        }
        end();
    }

    void advance(Nanos time) {
        begin(Type::kAdvance);
        put(time, 8);
        end();
    }

    // An END or an ERROR.
    void text(Type type, const std::string& text) {
        begin(type);
        putText(text);
        end();
    }

    const std::vector<std::uint8_t>& bytes() const { return bytes_; }

    void clear() { bytes_.clear(); }

  private:
    void begin(Type type) {
        start_ = bytes_.size();
        put(0, kLengthBytes);
        put(static_cast<std::uint8_t>(type), 1);
    }

    void end() {
        std::size_t length = bytes_.size() - start_ - kLengthBytes;
        if (length > kLongestMessage) {
            bytes_.resize(start_);
            throw Error("a message of " + std::to_string(length) + " bytes is too long to send");
        }
        for (std::size_t i = 0; i < kLengthBytes; i++) {
            bytes_[start_ + i] = static_cast<std::uint8_t>(length >> 8 * (kLengthBytes - 1 - i));
        }
    }

    void put(std::uint64_t value, std::size_t size) {
        while (size-- > 0) {
            bytes_.push_back(static_cast<std::uint8_t>(value >> 8 * size));
        }
    }

    void putText(const std::string& text) {
        std::string kept = text.substr(0, std::numeric_limits<std::uint16_t>::max());
        put(kept.size(), 2);
        raw(kept.data(), kept.size());
    }

    void raw(const void* data, std::size_t size) {
        auto first = static_cast<const std::uint8_t*>(data);
        bytes_.insert(bytes_.end(), first, first + size);
    }

    std::vector<std::uint8_t> bytes_;
    std::size_t start_ = 0;
};

// Takes one message apart, from its type on. It does not own the bytes.
class Reader {
  public:
    Reader(const std::uint8_t* data, std::size_t size) : next_(data), end_(data + size), type_(Type(get(1))) {}

    Type type() const { return type_; }

    Welcome welcome() {
        std::uint64_t version = get(2);
        if (version != kVersion) {
            throw Error("it speaks version " + std::to_string(version) + " of the protocol, and this client speaks " +
                        std::to_string(kVersion) + "; use the client that came with it");
        }
        return Welcome{Clock(get(1)), time(), time()};
    }

    // Of a FRAME or a FATE.
    Frame frame() {
        Frame frame{time(), std::uint16_t(get(2)), Kind(get(2)), radio()};
        frame.data = next_;
        frame.size = end_ - next_;
        return frame;
    }

    Carrier carrier() { return Carrier{time(), std::uint16_t(get(2)), get(1) != 0}; }

    // Of a GRANT.
    Nanos time() { return Nanos(get(8)); }

    // Of an END, an ERROR or a NOTICE.
    std::string text() {
        std::size_t size = get(2);
        return std::string(reinterpret_cast<const char*>(take(size)), size);
    }

  private:
    Radio radio() {
        return Radio{std::uint32_t(get(4)), std::uint32_t(get(4)), std::uint16_t(get(2)),
                     std::int8_t(get(1)),   std::int8_t(get(1)),   std::uint8_t(get(1))};
    }

    std::uint64_t get(std::size_t size) {
        std::uint64_t value = 0;
        for (const std::uint8_t* byte = take(size); byte != next_; byte++) {
            value = value << 8 | *byte;
        }
        return value;
    }

    const std::uint8_t* take(std::size_t size) {
        if (std::size_t(end_ - next_) < size) {
            throw Error("it sent a message that is too short for its fields");
        }
        next_ += size;
        return next_ - size;
    }

    const std::uint8_t* next_;
    const std::uint8_t* end_;
    Type type_;
};

}  // namespace fadewire

#endif
