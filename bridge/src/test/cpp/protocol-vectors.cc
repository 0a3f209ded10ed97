// Checks the C++ client against the golden messages in the file that it is given, and names those that differ.
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>

#include "fadewire-client.h"

using namespace fadewire;
using Bytes = std::vector<std::uint8_t>;

static std::map<std::string, Bytes> vectors;

static void load(const char* file) {
    std::ifstream in(file);
    for (std::string line; std::getline(in, line);) {
        std::istringstream words(line);
        std::string name;
        words >> name;
        for (std::string hex; name != "#" && words >> hex;) {
            for (std::size_t i = 0; i < hex.size(); i += 2) {
                vectors[name].push_back(std::stoi(hex.substr(i, 2), nullptr, 16));
            }
        }
    }
}

static void report(const std::string& name, bool isRight) {
    std::cout << name << (isRight ? " ok" : " differs") << std::endl;
}

static void writes(const std::string& name, const std::function<void(Writer&)>& write) {
    Writer writer;
    write(writer);
    report(name, writer.bytes() == vectors.at(name));
}

// For the golden messages of version 2, which may be several in a row.
static void writes2(const std::vector<std::string>& names, const std::function<void(Writer&)>& write) {
    Writer writer(2);
    write(writer);
    Bytes golden;
    for (const std::string& name : names) {
        golden.insert(golden.end(), vectors.at(name).begin(), vectors.at(name).end());
    }
    report(names[0], writer.bytes() == golden);
}

static void reads(const std::string& name, Type type, const std::function<bool(Reader&)>& isRight, int version = 1) {
    const Bytes& bytes = vectors.at(name);
    Reader reader(bytes.data() + kLengthBytes, bytes.size() - kLengthBytes, version);
    report(name, reader.type() == type && isRight(reader));
}

static bool isSame(const Frame& a, const Frame& b) {
    auto fields = [](const Frame& frame) {
        const Radio& radio = frame.radio;
        return std::tuple(frame.time, frame.station, frame.kind, radio.durationNanos, radio.rateKbit,
                          radio.frequencyMhz, radio.powerDbm, radio.noiseDbm, radio.flags,
                          Bytes(frame.data, frame.data + frame.size));
    };
    return fields(a) == fields(b);
}

int main(int, char* argv[]) {
    load(argv[1]);
    const Bytes ethernet = {255, 255, 255, 255, 255, 255, 2, 0, 0, 0, 0, 1, 0x88, 0xb5, 0xca, 0xfe};
    const Bytes ack = {0xd4, 0, 0, 0, 2, 0, 0, 0, 0, 1};

    writes("hello", [](Writer& out) {
        out.hello({Clock::kLockstep, "ns-3", "key", {{"a"}, {"b", Role::kFates, Kind::kDot11}}});
    });
    writes("frame", [&](Writer& out) {
        out.frame(Type::kFrame, {1500000000, 1, Kind::kEthernet, {}, ethernet.data(), 16});
    });
    writes("ask", [&](Writer& out) {
        out.frame(Type::kAsk,
                  {2000000000, 0, Kind::kDot11, {152000, 2000, 2437, 20, -128, Radio::kShortPreamble}, ack.data(), 10});
    });
    writes("move", [](Writer& out) { out.move(1000000, 1, 40, -1.5, 0); });
    writes("advance", [](Writer& out) { out.advance(kNever); });
    writes("end", [](Writer& out) { out.text(Type::kEnd, ""); });

    reads("welcome", Type::kWelcome, [](Reader& in) {
        Welcome welcome = in.welcome();
        return welcome.clock == Clock::kLockstep && welcome.lookahead == 1000000 && welcome.horizon == 1;
    });
    reads("delivery", Type::kFrame, [&](Reader& in) {
        return isSame(
            in.frame(),
            {2000000000, 0, Kind::kEthernet, {34000, 54000, 2412, -78, -97, Radio::kDamaged}, ethernet.data(), 16});
    });
    reads("fate", Type::kFate, [](Reader& in) {
        return isSame(in.frame(),
                      {2000000000, 0, Kind::kDot11, {152000, 2000, 2437, -78, -97, Radio::kDamaged | Radio::kLost}});
    });
    reads("carrier", Type::kCarrier, [](Reader& in) {
        Carrier carrier = in.carrier();
        return carrier.time == 2000000000 && carrier.station == 1 && carrier.isBusy;
    });
    reads("grant", Type::kGrant, [](Reader& in) { return in.time() == 2000000000; });
    reads("error", Type::kError, [](Reader& in) { return in.text() == "oops"; });
    reads("notice", Type::kNotice, [](Reader& in) { return in.text() == "\xc2\xb5s"; });

    writes2({"hello2", "set"}, [](Writer& out) {
        out.hello({Clock::kLockstep,
                   "ns-3",
                   "",
                   {{"a", Role::kPairs, Kind::kRadiotap, 0x020000000001}},
                   {{"bpa", "ideal", 0}},
                   {1, 7, true},
                   "/x",
                   true});
    });
    writes2({"frame2"}, [&](Writer& out) {
        out.frame(Type::kFrame, {1500000000, 1, Kind::kEthernet, {}, ethernet.data(), 16, 9});
    });
    writes2({"hear"}, [](Writer& out) { out.hear({2000000000, 0, 9, 152000, 0.5, false, -78, -97}); });
    writes2({"move2"}, [](Writer& out) { out.move(1000000, 1, 40, -1.5, 0, {2, 0, 0}); });
    writes2({"count"}, [](Writer& out) { out.count(); });

    reads(
        "welcome2", Type::kWelcome,
        [](Reader& in) {
            return in.welcome().sharesAir == std::vector{true, false};
        },
        2);
    reads(
        "sent", Type::kSent,
        [&](Reader& in) {
            Frame frame = in.frame();
            return frame.tag == 9 &&
                   isSame(frame,
                          {2000000000, 1, Kind::kEthernet, {0, 0, 0, -128, -128, Radio::kLost}, ethernet.data(), 16});
        },
        2);
    reads(
        "release", Type::kRelease, [](Reader& in) { return in.tag() == 9; }, 2);
    reads(
        "counters", Type::kCounters,
        [](Reader& in) {
            return in.counters() == std::pair<std::uint16_t, Counters>(1, {{"lost", 3}});
        },
        2);

    Frame indexed{1500000000, 1, Kind::kEthernet, {}, ethernet.data(), 16, 9};
    indexed.radio.mcs = {Mcs::Format::kVht, 7, 2, 80, 400, true};
    writes2({"mcs"}, [&](Writer& out) { out.frame(Type::kFrame, indexed); });
    reads(
        "mcs", Type::kFrame,
        [&](Reader& in) {
            Frame frame = in.frame();
            auto [format, index, streams, widthMhz, guardNanos, isLdpc] = frame.radio.mcs;
            return isSame(frame, indexed) && std::tuple(format, index, streams, widthMhz, guardNanos, isLdpc) ==
                                                 std::tuple(Mcs::Format::kVht, 7, 2, 80, 400, true);
        },
        2);
}
