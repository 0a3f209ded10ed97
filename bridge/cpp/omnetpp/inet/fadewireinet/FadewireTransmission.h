#ifndef FADEWIRE_TRANSMISSION_H
#define FADEWIRE_TRANSMISSION_H

#include "fadewire/RawFrame.h"
#include "inet/physicallayer/wireless/common/contract/packetlevel/ITransmission.h"

namespace fadewire {

// One of INET's 802.11 transmissions as a radiotap header and an MPDU without its FCS, with the airtime.
RawFrame toRawFrame(const inet::physicallayer::ITransmission& transmission);

// Radio::kUnknownPower for what has no such value.
std::int8_t toDbm(inet::W power);

}  // namespace fadewire

#endif
