#ifndef FADEWIRE_NET_DEVICE_H
#define FADEWIRE_NET_DEVICE_H

#include "ns3/fadewire-channel.h"
#include "ns3/fadewire-connection.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/traced-callback.h"

namespace ns3 {

/**
 * An Ethernet device that is one end of a Fadewire link, or a station on its shared air. The queue, the MAC, the rate,
 * the delay and the channel are Fadewire's. Install it with FadewireHelper.
 */
class FadewireNetDevice : public NetDevice {
  public:
    static TypeId GetTypeId();

    /** Makes it a station, once it is on its node. */
    void Attach(Ptr<FadewireConnection> connection, const std::string& station, bool needsAir = false);

    void SetChannel(Ptr<FadewireChannel> channel);

    bool Send(Ptr<Packet> packet, const Address& to, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet> packet, const Address& from, const Address& to, uint16_t protocol) override;
    bool SetMtu(const uint16_t mtu) override;
    Ptr<Channel> GetChannel() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;

    void SetIfIndex(const uint32_t index) override { m_index = index; }
    uint32_t GetIfIndex() const override { return m_index; }
    void SetAddress(Address address) override { m_address = Mac48Address::ConvertFrom(address); }
    Address GetAddress() const override { return m_address; }
    uint16_t GetMtu() const override { return m_mtu; }
    Ptr<Node> GetNode() const override { return m_node; }
    void SetNode(Ptr<Node> node) override { m_node = node; }
    void SetReceiveCallback(ReceiveCallback callback) override { m_receive = callback; }
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override { m_receiveAny = callback; }

    bool IsLinkUp() const override { return true; }
    bool IsBroadcast() const override { return true; }
    Address GetBroadcast() const override { return Mac48Address::GetBroadcast(); }
    bool IsMulticast() const override { return true; }
    Address GetMulticast(Ipv4Address group) const override { return Mac48Address::GetMulticast(group); }
    Address GetMulticast(Ipv6Address group) const override { return Mac48Address::GetMulticast(group); }
    bool IsBridge() const override { return false; }
    bool IsPointToPoint() const override { return false; }
    bool NeedsArp() const override { return true; }
    bool SupportsSendFrom() const override { return true; }

  private:
    void DoDispose() override;
    void Receive(Ptr<Packet> frame);
    void GiveUp(Ptr<Packet> frame);
    PacketType Classify(Mac48Address destination) const;

    Ptr<FadewireConnection> m_connection;
    uint16_t m_station = 0;
    Ptr<FadewireChannel> m_channel;
    Callback<void, Ptr<const Packet>, Mac48Address> m_tellRouting;
    Ptr<Node> m_node;
    uint32_t m_index = 0;
    Mac48Address m_address;
    uint16_t m_mtu = 1500;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_receiveAny;
    TracedCallback<Ptr<const Packet>> m_sent;
    TracedCallback<Ptr<const Packet>> m_received;
    TracedCallback<Ptr<const Packet>> m_dropped;
    TracedCallback<Ptr<const Packet>> m_sniffed;
    TracedCallback<Ptr<const Packet>> m_sniffedAny;
};

}  // namespace ns3

#endif
