#ifndef FADEWIRE_RADIO_H
#define FADEWIRE_RADIO_H

#include "ns3/fadewire-connection.h"

namespace ns3 {

/**
 * A bare 802.11 radio on Fadewire's shared air, for a MAC of your own. Frames start with their 802.11 header, and have
 * no FCS. Install it with FadewireHelper.
 */
class FadewireRadio : public Object {
  public:
    using ReceiveCallback = std::function<void(Ptr<Packet> frame, const fadewire::Radio& reception)>;

    static TypeId GetTypeId();

    void Attach(Ptr<FadewireConnection> connection, Ptr<Node> node, const std::string& station);

    /** The frame goes on the air at once, or when the radio's previous one has ended. */
    void Send(Ptr<const Packet> frame, const fadewire::Radio& radio = {});

    /** It gets every frame that the radio could read, whoever that is for. */
    void SetReceiveCallback(ReceiveCallback callback) { m_receive = std::move(callback); }

    /** Other stations have begun or ceased to occupy the air. */
    void SetCarrierCallback(std::function<void(bool isBusy)> callback) { m_sense = std::move(callback); }

    /** The last bit of one of its own frames has left. */
    void SetTxEndCallback(std::function<void(Ptr<const Packet> frame)> callback) { m_txEnd = std::move(callback); }

    bool IsAirBusy() const { return m_isAirBusy; }

  private:
    void DoDispose() override;

    Ptr<FadewireConnection> m_connection;
    uint16_t m_station = 0;
    bool m_isAirBusy = false;
    ReceiveCallback m_receive;
    std::function<void(bool)> m_sense;
    std::function<void(Ptr<const Packet>)> m_txEnd;
};

}  // namespace ns3

#endif
