#ifndef FADEWIRE_CONNECTION_H
#define FADEWIRE_CONNECTION_H

#include "ns3/fadewire-client.h"
#include "ns3/fadewire-options.h"
#include "ns3/fadewire-packets.h"
#include "ns3/fadewire-tracker.h"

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

    /** With an empty address, the simulation has a Fadewire of its own. */
    FadewireConnection(std::string address, fadewire::Clock clock);

    bool HasOwnFadewire() const { return m_address.empty(); }

    /** These return the station's number. Its hooks or its receiver are called in the node's context. */
    uint16_t AddStation(Ptr<FadewireStation> station);
    uint16_t AddStation(const fadewire::Station& station, Ptr<Node> node, Receiver receiver);

    const std::vector<Ptr<FadewireStation>>& GetStations() const { return m_stations; }

    /** Null stands for all. */
    void Set(Ptr<Object> sender, Ptr<Object> receiver, const std::string& key, const std::string& value);

    void MixSeed();

    void Send(uint16_t station, Ptr<const Packet> packet, fadewire::Kind kind = fadewire::Kind::kEthernet,
              const fadewire::Radio& radio = {});

    /** Asks for the fate of an 802.11 frame, without its FCS, whose reception ends now. */
    fadewire::Radio Ask(uint16_t station, Ptr<const Packet> dot11, const fadewire::Radio& radio);

    /** These two are for stations with Role::kPairs. The times are filled in. */
    void Announce(fadewire::Frame frame);
    fadewire::Radio Hear(fadewire::Hearing hearing);

    /** Tells Fadewire at this interval where the stations are whose nodes have a mobility model. */
    void FollowMobility(Time interval);

    /** Each station's. They are empty before the simulation has started. */
    std::vector<fadewire::Counters> GetCounters();

    void Start();

  private:
    void RequireUnstarted() const;
    bool IsUnused() const;
    fadewire::Client& GetClient();
    void Connect();
    std::vector<fadewire::Option> GatherOptions() const;
    void EnterAir();
    fadewire::Frame MakeFrame(uint16_t station, fadewire::Kind kind, Ptr<const Packet> packet,
                              const fadewire::Radio& radio);
    fadewire::Radio StopIfEnded(const fadewire::Radio& fate) const;
    void ReportPositions(Time interval, std::vector<std::optional<Vector>> reported);
    void Begin();
    void Synchronize();
    void Deliver(const fadewire::Frame& frame, bool isOwn);
    void ScheduleAt(fadewire::Nanos time, uint16_t station, std::function<void()> action) const;
    void Close();

    std::string m_address;
    fadewire::Hello m_hello;
    FadewireOptions m_options;
    std::vector<Ptr<FadewireStation>> m_stations;
    std::optional<fadewire::Client> m_client;
    std::vector<Ptr<FadewireTracker>> m_trackers;
    Time m_nextDriftCheck;
    FadewirePackets m_packets;
    std::vector<uint8_t> m_bytes;
    bool m_isClosed = false;
    static inline bool s_isStarted = false;
};

}  // namespace ns3

#endif
