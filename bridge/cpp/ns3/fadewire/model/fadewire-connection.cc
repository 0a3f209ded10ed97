#include "fadewire-connection.h"

#include "ns3/abort.h"
#include "ns3/map-scheduler.h"
#include "ns3/simulator.h"

namespace ns3 {
namespace {

/** ns-3's default event list. It is its own class only because ns-3 has no other way to ask for the next event. */
class FadewireEventList : public MapScheduler {
  public:
    static TypeId GetTypeId() {
        static TypeId id =
            TypeId("ns3::FadewireEventList").SetParent<MapScheduler>().AddConstructor<FadewireEventList>();
        return id;
    }

    FadewireEventList() { current = this; }

    ~FadewireEventList() override { current = current == this ? nullptr : current; }

    static fadewire::Nanos NextEventTime() {
        NS_ABORT_MSG_IF(current == nullptr, "Fadewire: it needs its own scheduler; remove Simulator::SetScheduler");
        return current->IsEmpty() ? fadewire::kNever : TimeStep(current->PeekNext().key.m_ts).GetNanoSeconds();
    }

  private:
    static inline FadewireEventList* current = nullptr;
};

/** Turns the client's error into one line and a failed exit, where ns-3 would abort. */
template <typename Work>
auto OrExit(Work work) {
    try {
        return work();
    } catch (const fadewire::Error& error) {
        std::cerr << error.what() << std::endl;
        std::cout.flush();
        std::_Exit(EXIT_FAILURE);
    }
}

}  // namespace

FadewireConnection::FadewireConnection(std::string address, fadewire::Clock clock) : m_address(std::move(address)) {
    m_hello.clock = clock;
    m_hello.simulator = "ns-3";
}

void FadewireConnection::Start() {
    NS_ABORT_MSG_IF(s_isStarted,
                    "Fadewire: a simulation can have one FadewireHelper; give all its sim: ends one address");
    s_isStarted = true;
    Simulator::SetScheduler(ObjectFactory(FadewireEventList::GetTypeId().GetName()));
    Simulator::ScheduleNow(&FadewireConnection::Synchronize, Ptr<FadewireConnection>(this));
    Simulator::ScheduleDestroy(&FadewireConnection::Close, Ptr<FadewireConnection>(this));
}

uint16_t FadewireConnection::AddStation(const fadewire::Station& station, Ptr<Node> node, Receiver receiver) {
    NS_ABORT_MSG_IF(m_client, "Fadewire: install all stations before Simulator::Run");
    m_hello.stations.push_back(station);
    m_stations.push_back({node, receiver, std::nullopt});
    return m_stations.size() - 1;
}

void FadewireConnection::FollowMobility(Time interval) {
    Simulator::ScheduleNow(&FadewireConnection::ReportPositions, Ptr<FadewireConnection>(this), interval);
}

void FadewireConnection::Send(uint16_t station, Ptr<const Packet> ethernet) {
    OrExit([&] { GetClient().send(MakeFrame(station, fadewire::Kind::kEthernet, ethernet)); });
}

fadewire::Radio FadewireConnection::Ask(uint16_t station, Ptr<const Packet> dot11, const fadewire::Radio& radio) {
    fadewire::Radio fate = OrExit([&] {
        fadewire::Frame frame = MakeFrame(station, fadewire::Kind::kDot11, dot11);
        frame.radio = radio;
        return GetClient().ask(frame);
    });
    if (m_client->hasEnded()) {
        Simulator::Stop();
    }
    return fate;
}

fadewire::Client& FadewireConnection::GetClient() {
    if (!m_client) {
        NS_ABORT_MSG_IF(Time::GetResolution() != Time::NS, "Fadewire: it needs ns-3's default resolution, Time::NS");
        m_client.emplace(m_address, m_hello);
    }
    return *m_client;
}

fadewire::Frame FadewireConnection::MakeFrame(uint16_t station, fadewire::Kind kind, Ptr<const Packet> packet) {
    m_bytes.resize(packet->GetSize());
    packet->CopyData(m_bytes.data(), m_bytes.size());
    return {Simulator::Now().GetNanoSeconds(), station, kind, {}, m_bytes.data(), m_bytes.size()};
}

void FadewireConnection::ReportPositions(Time interval) {
    for (std::size_t number = 0; number < m_stations.size(); number++) {
        Played& station = m_stations[number];
        Ptr<MobilityModel> mobility = station.node->GetObject<MobilityModel>();
        if (mobility && station.position != mobility->GetPosition()) {
            Vector at = station.position.emplace(mobility->GetPosition());
            OrExit([&] { GetClient().move(Simulator::Now().GetNanoSeconds(), number, at.x, at.y, at.z); });
        }
    }
    Simulator::Schedule(interval, &FadewireConnection::ReportPositions, Ptr<FadewireConnection>(this), interval);
}

void FadewireConnection::Synchronize() {
    OrExit([&] {
        fadewire::Client& client = GetClient();
        while (!client.hasEnded() && FadewireEventList::NextEventTime() >= client.horizon() &&
               client.horizon() != fadewire::kNever) {
            client.advance(FadewireEventList::NextEventTime(), [&](const fadewire::Frame& frame) { Deliver(frame); });
        }
    });
    if (m_client->hasEnded()) {
        Simulator::Stop();
    } else if (m_client->horizon() != fadewire::kNever) {
        // Right behind the next events, and so never after the model's last.
        Simulator::Schedule(NanoSeconds(FadewireEventList::NextEventTime()) - Simulator::Now(),
                            &FadewireConnection::Synchronize, Ptr<FadewireConnection>(this));
    }
}

void FadewireConnection::Deliver(const fadewire::Frame& frame) {
    const Played& station = m_stations.at(frame.station);
    Simulator::ScheduleWithContext(
        station.node->GetId(), NanoSeconds(frame.time) - Simulator::Now(),
        [receiver = station.receiver, packet = Create<Packet>(frame.data, frame.size)] { receiver(packet); });
}

void FadewireConnection::Close() {
    if (m_client) {
        m_client->end();
    }
    m_stations.clear();
    s_isStarted = false;
}

}  // namespace ns3
