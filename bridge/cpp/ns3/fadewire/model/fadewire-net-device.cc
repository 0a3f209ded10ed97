#include "fadewire-net-device.h"

#include "ns3/channel.h"
#include "ns3/ethernet-header.h"
#include "ns3/trace-source-accessor.h"

namespace ns3 {

NS_OBJECT_ENSURE_REGISTERED(FadewireNetDevice);

TypeId FadewireNetDevice::GetTypeId() {
    static TypeId id =
        TypeId("ns3::FadewireNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("Fadewire")
            .AddConstructor<FadewireNetDevice>()
            .AddTraceSource("MacTx", "An Ethernet frame goes to Fadewire.",
                            MakeTraceSourceAccessor(&FadewireNetDevice::m_sent), "ns3::Packet::TracedCallback")
            .AddTraceSource("MacRx", "An Ethernet frame comes from Fadewire.",
                            MakeTraceSourceAccessor(&FadewireNetDevice::m_received), "ns3::Packet::TracedCallback");
    return id;
}

void FadewireNetDevice::Attach(Ptr<FadewireConnection> connection, const std::string& station) {
    m_connection = connection;
    m_station = connection->AddStation({station}, m_node, MakeCallback(&FadewireNetDevice::Receive, this));
}

bool FadewireNetDevice::Send(Ptr<Packet> packet, const Address& to, uint16_t protocol) {
    return SendFrom(packet, m_address, to, protocol);
}

bool FadewireNetDevice::SendFrom(Ptr<Packet> packet, const Address& from, const Address& to, uint16_t protocol) {
    if (!m_connection || packet->GetSize() > m_mtu) {
        return false;
    }
    EthernetHeader header(false);
    header.SetSource(Mac48Address::ConvertFrom(from));
    header.SetDestination(Mac48Address::ConvertFrom(to));
    header.SetLengthType(protocol);
    packet->AddHeader(header);
    m_sent(packet);
    m_connection->Send(m_station, packet);
    return true;
}

bool FadewireNetDevice::SetMtu(const uint16_t mtu) {
    m_mtu = mtu;
    return true;
}

// The channel is outside ns-3.
Ptr<Channel> FadewireNetDevice::GetChannel() const {
    return nullptr;
}

void FadewireNetDevice::DoDispose() {
    m_connection = nullptr;
    m_node = nullptr;
    m_receive.Nullify();
    m_receiveAny.Nullify();
    NetDevice::DoDispose();
}

void FadewireNetDevice::Receive(Ptr<Packet> frame) {
    m_received(frame);
    EthernetHeader header(false);
    frame->RemoveHeader(header);
    PacketType type = Classify(header.GetDestination());
    if (!m_receiveAny.IsNull()) {
        m_receiveAny(this, frame, header.GetLengthType(), header.GetSource(), header.GetDestination(), type);
    }
    if (type != PACKET_OTHERHOST) {
        m_receive(this, frame, header.GetLengthType(), header.GetSource());
    }
}

NetDevice::PacketType FadewireNetDevice::Classify(Mac48Address destination) const {
    if (destination.IsGroup()) {
        return destination.IsBroadcast() ? PACKET_BROADCAST : PACKET_MULTICAST;
    }
    return destination == m_address ? PACKET_HOST : PACKET_OTHERHOST;
}

}  // namespace ns3
