// The messages of Fadewire's simulator protocol, to bytes and back.
#ifndef FADEWIRE_PROTOCOL_H
#define FADEWIRE_PROTOCOL_H

#include <cstring>
#include <initializer_list>

#include "fadewire-messages.h"

namespace fadewire {

// What a Writer and a Reader speak unless they are told otherwise, and what a Client speaks.
constexpr std::uint16_t kVersion = 1;
constexpr std::uint16_t kNewestVersion = 2;

constexpr std::size_t kLengthBytes = 4;
constexpr std::size_t kMcsBytes = 8;
constexpr std::size_t kLongestMessage = 1 << 17;

// Appends messages, each with its length, to a batch of bytes.
class Writer {
  public:
    Writer() = default;
    explicit Writer(std::uint16_t version) : version_(version) {}

    // From version 2 on, a SET follows for each option.
    void hello(const Hello& hello) {
        begin(Type::kHello);
        raw("FDWR", 4);
        put(version_, 2);
        put(static_cast<std::uint8_t>(hello.clock), 1);
        putText(hello.simulator);
        putText(hello.token);
        put(hello.stations.size(), 2);
        for (const Station& station : hello.stations) {
            putText(station.name);
            put(static_cast<std::uint8_t>(station.role), 1);
            put(static_cast<std::uint16_t>(station.kind), 2);
            put(station.address, version_ > 1 ? 6 : 0);
        }
        if (version_ == 1) {
            end();
            return;
        }
        const Replication& replication = hello.replication;
        put(replication.seed, 8);
        put(replication.run, 8);
        put((replication.isLater ? 1 : 0) | (replication.mixesSeed ? 2 : 0) | (hello.takesOpenHorizon ? 4 : 0), 1);
        putText(hello.folder);
        put(hello.options.size(), 4);
        end();
        for (const Option& option : hello.options) {
            set(option);
        }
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
        if (version_ > 1) {
            const Mcs& mcs = frame.radio.mcs;
            put(sizeof frame.tag + (mcs.format == Mcs::Format::kNone ? 0 : kMcsBytes), 1);
            put(frame.tag, sizeof frame.tag);
            if (mcs.format != Mcs::Format::kNone) {
                put(static_cast<std::uint8_t>(mcs.format), 1);
                put(mcs.index, 1);
                put(mcs.streams, 1);
                put(mcs.widthMhz, 2);
                put(mcs.guardNanos, 2);
                put(mcs.isLdpc, 1);
            }
        }
        raw(frame.data, frame.size);
        end();
    }

    void hear(const Hearing& hearing) {
        begin(Type::kHear);
        put(hearing.time, 8);
        put(hearing.station, 2);
        put(hearing.tag, 8);
        put(hearing.durationNanos, 4);
        putReals({hearing.chance});
        put(!hearing.isDrawnIntact ? 0 : *hearing.isDrawnIntact ? 1 : 2, 1);
        put(hearing.signalDbm, 1);
        put(hearing.noiseDbm, 1);
        end();
    }

    void move(Nanos time, std::uint16_t station, double x, double y, double z, const Vector3& velocity = {}) {
        begin(Type::kMove);
        put(time, 8);
        put(station, 2);
        putReals({x, y, z});
        if (version_ > 1) {
            putReals({velocity.x, velocity.y, velocity.z});
        }
        end();
    }

    void count() {
        begin(Type::kCount);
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
    void set(const Option& option) {
        if (option.value.size() > std::numeric_limits<std::uint16_t>::max()) {
            throw Error("the value of the option '" + option.key + "' is too long; put it into a profile");
        }
        begin(Type::kSet);
        put(option.station, 2);
        put(option.receiver, 2);
        putText(option.key);
        putText(option.value);
        end();
    }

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

    void putReals(std::initializer_list<double> values) {
        for (double value : values) {
            std::uint64_t bits;
            std::memcpy(&bits, &value, sizeof bits);
            put(bits, 8);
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

    std::uint16_t version_ = kVersion;
    std::vector<std::uint8_t> bytes_;
    std::size_t start_ = 0;
};

// Takes one message apart, from its type on. It does not own the bytes.
class Reader {
  public:
    Reader(const std::uint8_t* data, std::size_t size, std::uint16_t version = kVersion)
        : start_(data), next_(data), end_(data + size), version_(version), type_(Type(get(1))) {}

    // A copy of the whole message, for another Reader.
    std::vector<std::uint8_t> bytes() const { return {start_, end_}; }

    Type type() const { return type_; }

    Welcome welcome() {
        std::uint64_t version = get(2);
        if (version != version_) {
            throw Error("it speaks version " + std::to_string(version) + " of the protocol, and this client speaks " +
                        std::to_string(version_) + "; use the client that came with it");
        }
        Welcome welcome{Clock(get(1)), time(), time()};
        for (std::size_t count = version_ > 1 ? get(2) : 0; count > 0; count--) {
            welcome.sharesAir.push_back((get(1) & 1) != 0);
        }
        return welcome;
    }

    // Of a FRAME, a FATE or a SENT.
    Frame frame() {
        Frame frame{time(), std::uint16_t(get(2)), Kind(get(2)), radio()};
        if (version_ > 1) {
            std::size_t more = get(1) - sizeof frame.tag;
            frame.tag = tag();
            if (more >= kMcsBytes) {
                frame.radio.mcs = {Mcs::Format(get(1)),   std::uint8_t(get(1)),  std::uint8_t(get(1)),
                                   std::uint16_t(get(2)), std::uint16_t(get(2)), (get(1) & 1) != 0};
                more -= kMcsBytes;
            }
            take(more);
        }
        frame.data = next_;
        frame.size = end_ - next_;
        return frame;
    }

    Carrier carrier() { return Carrier{time(), std::uint16_t(get(2)), get(1) != 0}; }

    // Of a RELEASE.
    std::uint64_t tag() { return get(8); }

    // The station's number, and its counters.
    std::pair<std::uint16_t, Counters> counters() {
        std::pair<std::uint16_t, Counters> result(get(2), {});
        for (std::size_t count = get(2); count > 0; count--) {
            std::string name = text();
            result.second[name] = std::int64_t(get(8));
        }
        return result;
    }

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

    const std::uint8_t* start_;
    const std::uint8_t* next_;
    const std::uint8_t* end_;
    std::uint16_t version_;
    Type type_;
};

}  // namespace fadewire

#endif
