#ifndef FADEWIRE_AIR_EVENT_H
#define FADEWIRE_AIR_EVENT_H

#include <omnetpp.h>

#include <cstdint>
#include <vector>

namespace fadewire {

// What a station on shared air says on its gate "airEvents".
class AirEvent : public omnetpp::cMessage {
  public:
    enum class Type {
        kBusy,    // other stations have begun to occupy the air
        kIdle,    // they have ceased to
        kSent,    // the station's own transmission has ended
        kGivenUp  // Fadewire's MAC has given up a frame of this Ethernet station
    };

    explicit AirEvent(Type type, std::vector<std::uint8_t> bytes = {})
        : cMessage(nameOf(type)), type_(type), bytes_(std::move(bytes)) {}

    AirEvent* dup() const override { return new AirEvent(*this); }

    Type getType() const { return type_; }

    // Of the frame that was given up.
    const std::vector<std::uint8_t>& getBytes() const { return bytes_; }

  private:
    static const char* nameOf(Type type) {
        const char* names[] = {"busy", "idle", "sent", "given up"};
        return names[static_cast<int>(type)];
    }

    Type type_;
    std::vector<std::uint8_t> bytes_;
};

}  // namespace fadewire

#endif
