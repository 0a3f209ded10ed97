#ifndef FADEWIRE_CONNECTION_H
#define FADEWIRE_CONNECTION_H

#include "ns3/fadewire-client.h"
#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simple-ref-count.h"

namespace ns3 {

/**
 * The simulation's one connection to Fadewire, which all its stations share. It connects when the simulation starts.
 *
 * It keeps the simulation behind the client's horizon with an event of its own after each instant. That
 * works under either clock and with ns-3's default simulator, and needs no thread.
 */
class FadewireConnection : public SimpleRefCount<FadewireConnection> {
  public:
    using Receiver = Callback<void, Ptr<Packet>>;

    FadewireConnection(std::string address, fadewire::Clock clock);

    /** Returns the station's number. Its receiver is called in the node's context. */
    uint16_t AddStation(const fadewire::Station& station, Ptr<Node> node, Receiver receiver);

    void Send(uint16_t station, Ptr<const Packet> ethernet);

    /** Asks for the fate of an 802.11 frame, without its FCS, whose reception ends now. */
    fadewire::Radio Ask(uint16_t station, Ptr<const Packet> dot11, const fadewire::Radio& radio);

    /** Tells Fadewire at this interval where the stations are whose nodes have a mobility model. */
    void FollowMobility(Time interval);

    void Start();

  private:
    struct Played {
        Ptr<Node> node;
        Receiver receiver;
        std::optional<Vector> position;
    };

    fadewire::Client& GetClient();
    fadewire::Frame MakeFrame(uint16_t station, fadewire::Kind kind, Ptr<const Packet> packet);
    void ReportPositions(Time interval);
    void Synchronize();
    void Deliver(const fadewire::Frame& frame);
    void Close();

    std::string m_address;
    fadewire::Hello m_hello;
    std::vector<Played> m_stations;
    std::optional<fadewire::Client> m_client;
    std::vector<uint8_t> m_bytes;
    static inline bool s_isStarted = false;
};

}  // namespace ns3

#endif
