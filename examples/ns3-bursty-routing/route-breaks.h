#ifndef ROUTE_BREAKS_H
#define ROUTE_BREAKS_H

#include <map>

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/node-container.h"
#include "ns3/simulator.h"

namespace ns3 {

/**
 * Counts how often DSR gives a link up, for which it has no trace source. It does so when it has sent a packet twice to
 * the same next hop, and the packet has not arrived there 100 ms later.
 */
class RouteBreaks {
  public:
    explicit RouteBreaks(const NodeContainer& nodes) {
        for (auto node = nodes.Begin(); node != nodes.End(); ++node) {
            auto ip = (*node)->GetObject<Ipv4L3Protocol>();
            ip->TraceConnectWithoutContext("SendOutgoing", MakeCallback(&RouteBreaks::NoteSent, this));
            ip->TraceConnectWithoutContext("LocalDeliver", MakeCallback(&RouteBreaks::NoteArrived, this));
        }
    }

    int GetCount() const { return m_count; }

  private:
    using Link = std::pair<Ipv4Address, Ipv4Address>;

    // DSR addresses each hop in the IP header.
    static Link LinkOf(const Ipv4Header& header) { return {header.GetSource(), header.GetDestination()}; }

    void NoteSent(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t) {
        Link link = LinkOf(header);
        if (!link.second.IsSubnetDirectedBroadcast("255.255.255.0") && ++m_tries[link][packet->GetUid()] == 2) {
            Simulator::Schedule(MilliSeconds(100), &RouteBreaks::Expire, this, link, packet->GetUid());
        }
    }

    void NoteArrived(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t) {
        m_tries[LinkOf(header)].erase(packet->GetUid());
    }

    // The other packets that wait for this link go with it.
    void Expire(Link link, uint64_t packet) {
        if (m_tries[link].count(packet) > 0) {
            m_tries.erase(link);
            m_count++;
        }
    }

    std::map<Link, std::map<uint64_t, int>> m_tries;
    int m_count = 0;
};

}  // namespace ns3

#endif
