#ifndef FADEWIRE_RAW_FRAME_H
#define FADEWIRE_RAW_FRAME_H

#include <omnetpp.h>

#include "fadewire-protocol.h"

namespace fadewire {

// A frame as its bytes, with what its radio says of it.
class RawFrame : public omnetpp::cPacket {
  public:
    RawFrame(const char* name, std::vector<std::uint8_t> bytes, const Radio& radio = {})
        : cPacket(name, 0, 8 * std::int64_t(bytes.size())), bytes_(std::move(bytes)), radio_(radio) {
        setBitError((radio.flags & Radio::kDamaged) != 0);
    }

    RawFrame* dup() const override { return new RawFrame(*this); }

    const std::vector<std::uint8_t>& getBytes() const { return bytes_; }
    const Radio& getRadio() const { return radio_; }

  private:
    std::vector<std::uint8_t> bytes_;
    Radio radio_;
};

}  // namespace fadewire

#endif
