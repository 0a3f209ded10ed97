#include "fadewire-net-device.h"

#include "ns3/ethernet-header.h"
#include "ns3/fadewire-aodv-feedback.h"
#include "ns3/fadewire-failure.h"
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
                            MakeTraceSourceAccessor(&FadewireNetDevice::m_received), "ns3::Packet::TracedCallback")
            .AddTraceSource("MacTxDrop",
                            "A frame is longer than the MTU, or Fadewire's MAC has given it up after its retries.",
                            MakeTraceSourceAccessor(&FadewireNetDevice::m_dropped), "ns3::Packet::TracedCallback")
            .AddTraceSource("Sniffer", "An Ethernet frame from or for this device.",
                            MakeTraceSourceAccessor(&FadewireNetDevice::m_sniffed), "ns3::Packet::TracedCallback")
            .AddTraceSource("PromiscSniffer", "Any Ethernet frame that passes the device.",
                            MakeTraceSourceAccessor(&FadewireNetDevice::m_sniffedAny), "ns3::Packet::TracedCallback");
    return id;
}

void FadewireNetDevice::Attach(Ptr<FadewireConnection> connection, const std::string& station, bool needsAir) {
    FadewireRequire(connection && !m_connection,
                    "a device is attached once, to a connection; let FadewireHelper install it");
    FadewireStation::Hooks hooks;
    hooks.receive = [self = Ptr(this)](Ptr<Packet> frame, const fadewire::Radio&) { self->Receive(frame); };
    hooks.sent = [self = Ptr(this)](Ptr<Packet> frame, const fadewire::Radio&) { self->GiveUp(frame); };
    if (needsAir || connection->HasOwnFadewire()) {
        hooks.address = [this] { return m_address; };
    }
    auto played = CreateObject<FadewireStation>(fadewire::Station{station}, m_node, Ptr<Object>(this), hooks, needsAir);
    m_station = connection->AddStation(played);
    m_connection = connection;
    AggregateObject(played);
}

void FadewireNetDevice::SetChannel(Ptr<FadewireChannel> channel) {
    FadewireRequire(channel && !m_channel, "a device gets one channel; let FadewireHelper install it");
    m_channel = channel;
    channel->Add(this);
}

bool FadewireNetDevice::Send(Ptr<Packet> packet, const Address& to, uint16_t protocol) {
    return SendFrom(packet, m_address, to, protocol);
}

bool FadewireNetDevice::SendFrom(Ptr<Packet> packet, const Address& from, const Address& to, uint16_t protocol) {
    FadewireRequire(packet != nullptr, "a null packet cannot be sent");
    FadewireRequire(Mac48Address::IsMatchingType(from) && Mac48Address::IsMatchingType(to),
                    "a device sends from and to a Mac48Address");
    if (!m_connection || packet->GetSize() > m_mtu) {
        m_dropped(packet);
        return false;
    }
    EthernetHeader header(false);
    header.SetSource(Mac48Address::ConvertFrom(from));
    header.SetDestination(Mac48Address::ConvertFrom(to));
    header.SetLengthType(protocol);
    packet->AddHeader(header);
    m_sent(packet);
    m_sniffed(packet);
    m_sniffedAny(packet);
    m_connection->Send(m_station, packet);
    return true;
}

bool FadewireNetDevice::SetMtu(const uint16_t mtu) {
    m_mtu = mtu;
    return true;
}

Ptr<Channel> FadewireNetDevice::GetChannel() const {
    return m_channel;
}

// The link never changes. But ARP asks for this just before routing looks at a new interface.
void FadewireNetDevice::AddLinkChangeCallback(Callback<void>) {
    if (m_tellRouting.IsNull()) {
        m_tellRouting = FadewireOfferAodvFeedback(this);
    }
}

void FadewireNetDevice::DoDispose() {
    m_connection = nullptr;
    m_channel = nullptr;
    m_tellRouting.Nullify();
    m_node = nullptr;
    m_receive.Nullify();
    m_receiveAny.Nullify();
    NetDevice::DoDispose();
}

void FadewireNetDevice::Receive(Ptr<Packet> frame) {
    EthernetHeader header(false);
    m_received(frame);
    if (frame->GetSize() < header.GetSerializedSize()) {
        return;
    }
    frame->PeekHeader(header);
    PacketType type = Classify(header.GetDestination());
    m_sniffedAny(frame);
    if (type != PACKET_OTHERHOST) {
        m_sniffed(frame);
    }
    frame->RemoveHeader(header);
    if (!m_receiveAny.IsNull()) {
        m_receiveAny(this, frame, header.GetLengthType(), header.GetSource(), header.GetDestination(), type);
    }
    if (type != PACKET_OTHERHOST && !m_receive.IsNull()) {
        m_receive(this, frame, header.GetLengthType(), header.GetSource());
    }
}

void FadewireNetDevice::GiveUp(Ptr<Packet> frame) {
    m_dropped(frame);
    if (!m_tellRouting.IsNull()) {
        EthernetHeader header(false);
        frame->PeekHeader(header);
        m_tellRouting(frame, header.GetDestination());
    }
}

NetDevice::PacketType FadewireNetDevice::Classify(Mac48Address destination) const {
    if (destination.IsGroup()) {
        return destination.IsBroadcast() ? PACKET_BROADCAST : PACKET_MULTICAST;
    }
    return destination == m_address ? PACKET_HOST : PACKET_OTHERHOST;
}

}  // namespace ns3
