// What a simulator and Fadewire say to each other. docs/protocol.md specifies it.
#ifndef FADEWIRE_MESSAGES_H
#define FADEWIRE_MESSAGES_H

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace fadewire {

// Nanoseconds of the simulator's clock.
using Nanos = std::int64_t;
constexpr Nanos kNever = std::numeric_limits<Nanos>::max();

// In place of a station's number.
constexpr std::uint16_t kAllStations = 0xffff;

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
    kCarrier,
    kSet,
    kSent,
    kRelease,
    kHear,
    kCount,
    kCounters
};

enum class Clock : std::uint8_t { kEither, kRealTime, kLockstep };

// What a frame starts with. None but a radiotap frame that says so ends with an FCS.
enum class Kind : std::uint16_t { kEthernet = 1, kDot11 = 105, kRadiotap = 127 };

enum class Role : std::uint8_t {
    kFrames,  // Fadewire carries the station's frames
    kFates,   // the simulator carries them over one link, and asks for the fate of each that the station receives
    kPairs    // the same among any number of stations, with a channel for each directed pair
};

struct Station {
    std::string name;
    Role role = Role::kFrames;
    Kind kind = Kind::kEthernet;  // as which the station wants its frames
    std::uint64_t address = 0;    // its MAC address, with the first byte highest, or 0
};

// An option for a run that `fadewire serve` makes. The key is a flag without its dashes.
struct Option {
    std::string key;
    std::string value;
    std::uint16_t station = kAllStations;   // whose frames it is for
    std::uint16_t receiver = kAllStations;  // on their way to whom
};

// Which of a study's runs this is.
struct Replication {
    std::uint64_t seed = 0;  // these two seed a run that `fadewire serve` makes
    std::uint64_t run = 0;
    bool isLater = false;    // they are not the simulator's defaults, so that the same fates again earn a warning
    bool mixesSeed = false;  // they are mixed into a seed that Fadewire was given
};

struct Hello {
    Clock clock = Clock::kEither;
    std::string simulator;
    std::string token;
    std::vector<Station> stations;  // other messages number them from 0
    std::vector<Option> options = {};
    Replication replication = {};
    std::string folder = {};  // where the files are that the options name

    // Promises to look at the horizon again after each frame that is sent. On shared air it is then a far one.
    bool takesOpenHorizon = false;
};

struct Welcome {
    Clock clock;
    Nanos lookahead;
    Nanos horizon;
    std::vector<bool> sharesAir = {};  // for each station
};

// A rate of 802.11n, ac or ax.
struct Mcs {
    enum class Format : std::uint8_t { kNone, kHt, kVht, kHe };

    Format format = Format::kNone;
    std::uint8_t index = 0;  // within one stream
    std::uint8_t streams = 1;
    std::uint16_t widthMhz = 20;
    std::uint16_t guardNanos = 800;
    bool isLdpc = false;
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
    Mcs mcs = {};  // if it has a format, it counts in place of rateKbit
};

// It does not own its bytes.
struct Frame {
    Nanos time = 0;
    std::uint16_t station = 0;
    Kind kind = Kind::kEthernet;
    Radio radio;
    const std::uint8_t* data = nullptr;
    std::size_t size = 0;
    std::uint64_t tag = 0;  // unless it is 0, it comes back with each copy that is delivered, and is then released
};

// A station with Role::kPairs has received one MPDU to its end.
struct Hearing {
    Nanos time = 0;
    std::uint16_t station = 0;
    std::uint64_t tag = 0;  // of the frame that its sender announced
    std::uint32_t durationNanos = 0;
    double chance = 1;                       // that it is intact, by the simulator's own radio model
    std::optional<bool> isDrawnIntact = {};  // the simulator's own draw, which counts unless BPA adjusts the chance
    std::int8_t signalDbm = Radio::kUnknownPower;
    std::int8_t noiseDbm = Radio::kUnknownPower;
};

// Metres, or metres a second.
struct Vector3 {
    double x = 0;
    double y = 0;
    double z = 0;
};

// The "seed", and what has become of the frames that one station sent, under the names of Fadewire's JSON results.
using Counters = std::map<std::string, std::int64_t>;

// Others have begun or ceased to occupy shared air, at a station that takes 802.11 frames.
struct Carrier {
    Nanos time = 0;
    std::uint16_t station = 0;
    bool isBusy = false;
};

}  // namespace fadewire

#endif
