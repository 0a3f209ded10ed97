#ifndef FADEWIRE_PACKETS_H
#define FADEWIRE_PACKETS_H

#include <unordered_map>

#include "ns3/fadewire-messages.h"
#include "ns3/packet.h"

namespace ns3 {

/** Keeps the packets whose bytes are inside Fadewire, so that they arrive with their tags, which FlowMonitor needs. */
class FadewirePackets {
  public:
    /** Returns the tag for its frame. */
    uint64_t Keep(Ptr<const Packet> packet);

    /** A copy of the packet that the frame was made from. If the bytes have changed, only its byte tags remain. */
    Ptr<Packet> Restore(const fadewire::Frame& frame);

    void Release(uint64_t tag) { m_packets.erase(tag); }

  private:
    std::unordered_map<uint64_t, Ptr<const Packet>> m_packets;
    uint64_t m_lastTag = 0;
    std::vector<uint8_t> m_bytes;
};

}  // namespace ns3

#endif
