#include "fadewire-connection.h"

#include "ns3/fadewire-event-list.h"
#include "ns3/rng-seed-manager.h"

namespace ns3 {
namespace {

const int kDriftCheckMillis = 10;

}  // namespace

FadewireConnection::FadewireConnection(std::string address, fadewire::Clock clock) : m_address(std::move(address)) {
    m_hello.clock = clock;
    m_hello.simulator = "ns-3";
    m_hello.takesOpenHorizon = true;
}

void FadewireConnection::Start() {
    FadewireRequire(!s_isStarted, "a simulation can have one FadewireHelper; give all its sim: ends one address");
    s_isStarted = true;
    Simulator::ScheduleNow(&FadewireConnection::Begin, Ptr<FadewireConnection>(this));
    Simulator::ScheduleDestroy(&FadewireConnection::Close, Ptr<FadewireConnection>(this));
}

uint16_t FadewireConnection::AddStation(Ptr<FadewireStation> station) {
    RequireUnstarted();
    FadewireRequire(station && station->GetNode(), "a station needs a node; add its device to one first");
    FadewireRequire(m_stations.size() < fadewire::kAllStations, "a run can have at most 65535 stations");
    if (HasOwnFadewire() && m_stations.empty()) {
        FadewireOrExit(fadewire::Launcher::prepare);
    }
    m_stations.push_back(station);
    return m_stations.size() - 1;
}

uint16_t FadewireConnection::AddStation(const fadewire::Station& station, Ptr<Node> node, Receiver receiver) {
    FadewireStation::Hooks hooks;
    if (!receiver.IsNull()) {
        hooks.receive = [receiver](Ptr<Packet> packet, const fadewire::Radio&) { receiver(packet); };
    }
    return AddStation(CreateObject<FadewireStation>(station, node, node, hooks));
}

void FadewireConnection::Set(Ptr<Object> sender, Ptr<Object> receiver, const std::string& key,
                             const std::string& value) {
    RequireUnstarted();
    m_options.Set(sender, receiver, key, value);
}

void FadewireConnection::MixSeed() {
    RequireUnstarted();
    m_hello.replication.mixesSeed = true;
}

void FadewireConnection::FollowMobility(Time interval) {
    FadewireRequire(interval.IsStrictlyPositive(), "FollowMobility needs an interval above 0");
    Simulator::ScheduleNow(&FadewireConnection::ReportPositions, Ptr<FadewireConnection>(this), interval,
                           std::vector<std::optional<Vector>>());
}

void FadewireConnection::Send(uint16_t station, Ptr<const Packet> packet, fadewire::Kind kind,
                              const fadewire::Radio& radio) {
    fadewire::Frame frame = MakeFrame(station, kind, packet, radio);
    frame.tag = m_packets.Keep(packet);
    FadewireOrExit([&] { GetClient().send(frame); });
}

fadewire::Radio FadewireConnection::Ask(uint16_t station, Ptr<const Packet> dot11, const fadewire::Radio& radio) {
    return StopIfEnded(
        FadewireOrExit([&] { return GetClient().ask(MakeFrame(station, fadewire::Kind::kDot11, dot11, radio)); }));
}

void FadewireConnection::Announce(fadewire::Frame frame) {
    frame.time = Simulator::Now().GetNanoSeconds();
    FadewireOrExit([&] { GetClient().send(frame); });
}

fadewire::Radio FadewireConnection::Hear(fadewire::Hearing hearing) {
    hearing.time = Simulator::Now().GetNanoSeconds();
    return StopIfEnded(FadewireOrExit([&] { return GetClient().hear(hearing); }));
}

std::vector<fadewire::Counters> FadewireConnection::GetCounters() {
    return m_client ? FadewireOrExit([&] { return m_client->counters(); })
                    : std::vector<fadewire::Counters>(m_stations.size());
}

void FadewireConnection::RequireUnstarted() const {
    FadewireRequire(!m_isClosed, "a FadewireHelper serves one simulation; make a new one after Simulator::Destroy");
    FadewireRequire(!m_client,
                    "install all stations and set all options before Simulator::Run, and before the first "
                    "frame; for an option that changes later, set a timeline");
}

bool FadewireConnection::IsUnused() const {
    return HasOwnFadewire() && m_stations.empty() && m_options.IsEmpty();
}

fadewire::Client& FadewireConnection::GetClient() {
    if (!m_client) {
        RequireUnstarted();
        Connect();
    }
    return *m_client;
}

void FadewireConnection::Connect() {
    FadewireRequire(Time::GetResolution() == Time::NS, "it needs ns-3's default resolution, Time::NS");
    for (Ptr<FadewireStation> station : m_stations) {
        m_hello.stations.push_back(station->GetClaim());
    }
    m_hello.options = GatherOptions();
    m_hello.replication.seed = RngSeedManager::GetSeed();
    m_hello.replication.run = RngSeedManager::GetRun();
    m_hello.replication.isLater = m_hello.replication.seed != 1 || m_hello.replication.run != 1;
    m_client.emplace(m_address, m_hello);
    m_client->onRelease([this](uint64_t tag) { m_packets.Release(tag); });
    m_client->onSent([this](const fadewire::Frame& frame) { Deliver(frame, true); });
    m_client->onCarrier([this](const fadewire::Carrier& carrier) {
        if (const auto& sense = m_stations.at(carrier.station)->GetHooks().sense) {
            ScheduleAt(carrier.time, carrier.station, [&sense, carrier] { sense(carrier.isBusy); });
        }
    });
    std::vector<fadewire::Counters> counters = GetCounters();
    for (std::size_t number = 0; number < m_stations.size(); number++) {
        m_stations[number]->TraceSeed(counters[number]["seed"]);
    }
    EnterAir();
}

// Without a MAC, two stations would be the ends of a link.
std::vector<fadewire::Option> FadewireConnection::GatherOptions() const {
    std::vector<fadewire::Option> options = m_options.Resolve(m_stations);
    for (uint16_t number = 0; HasOwnFadewire() && number < m_stations.size(); number++) {
        const FadewireStation& station = *m_stations[number];
        if (station.NeedsAir() && !m_options.Has(station, "mac")) {
            options.push_back({"mac", "dcf", number});
        }
    }
    return options;
}

void FadewireConnection::EnterAir() {
    std::string unplaced;
    for (std::size_t number = 0; number < m_stations.size(); number++) {
        const FadewireStation& station = *m_stations[number];
        if (station.NeedsAir() && !m_client->sharesAir(number)) {
            std::string fault =
                "the station '" + station.GetName() + "' needs shared air, but is the end of a plain link";
            m_client->fail(fault);
            throw fadewire::Error(fault + ". Give Fadewire the option --mac dcf.");
        }
        if (!station.NeedsAir() || m_options.Has(station, "position")) {
            continue;
        }
        if (Ptr<MobilityModel> mobility = station.GetNode()->GetObject<MobilityModel>()) {
            m_trackers.push_back(Create<FadewireTracker>(*m_client, number, mobility));
        } else if (unplaced.empty() && HasOwnFadewire()) {
            unplaced = station.GetName();
        }
    }
    if (!unplaced.empty()) {
        std::cerr << "Fadewire: nodes without a mobility model, such as " << unplaced
                  << ", are all at the origin. Place them with a MobilityHelper." << std::endl;
    }
}

fadewire::Frame FadewireConnection::MakeFrame(uint16_t station, fadewire::Kind kind, Ptr<const Packet> packet,
                                              const fadewire::Radio& radio) {
    FadewireRequire(packet != nullptr, "a null packet cannot be sent");
    FadewireRequire(!m_isClosed, "a frame was sent after Simulator::Destroy");
    m_bytes.resize(packet->GetSize());
    packet->CopyData(m_bytes.data(), m_bytes.size());
    return {Simulator::Now().GetNanoSeconds(), station, kind, radio, m_bytes.data(), m_bytes.size()};
}

fadewire::Radio FadewireConnection::StopIfEnded(const fadewire::Radio& fate) const {
    if (m_client->hasEnded()) {
        Simulator::Stop();
    }
    return fate;
}

void FadewireConnection::ReportPositions(Time interval, std::vector<std::optional<Vector>> reported) {
    reported.resize(m_stations.size());
    for (std::size_t number = 0; number < m_stations.size(); number++) {
        Ptr<MobilityModel> mobility = m_stations[number]->GetNode()->GetObject<MobilityModel>();
        if (mobility && !m_stations[number]->NeedsAir() && reported[number] != mobility->GetPosition()) {
            Vector at = reported[number].emplace(mobility->GetPosition());
            FadewireOrExit([&] { GetClient().move(Simulator::Now().GetNanoSeconds(), number, at.x, at.y, at.z); });
        }
    }
    Simulator::Schedule(interval, &FadewireConnection::ReportPositions, Ptr<FadewireConnection>(this), interval,
                        reported);
}

void FadewireConnection::Begin() {
    if (!IsUnused() && !FadewireOrExit([&] { return GetClient().runsFree(); })) {
        FadewireEventList::Install();
        Synchronize();
    }
}

void FadewireConnection::Synchronize() {
    if (!m_trackers.empty() && Simulator::Now() >= m_nextDriftCheck) {
        m_nextDriftCheck = Simulator::Now() + MilliSeconds(kDriftCheckMillis);
        for (const Ptr<FadewireTracker>& tracker : m_trackers) {
            tracker->CorrectDrift();
        }
    }
    FadewireOrExit([&] {
        while (!m_client->hasEnded() && FadewireEventList::NextEventTime() >= m_client->horizon()) {
            m_client->advance(FadewireEventList::NextEventTime(),
                              [&](const fadewire::Frame& frame) { Deliver(frame, false); });
        }
    });
    if (m_client->hasEnded()) {
        Simulator::Stop();
    } else {
        // Right behind the next events, and so never after the model's last.
        Simulator::Schedule(NanoSeconds(FadewireEventList::NextEventTime()) - Simulator::Now(),
                            &FadewireConnection::Synchronize, Ptr<FadewireConnection>(this));
    }
}

void FadewireConnection::Deliver(const fadewire::Frame& frame, bool isOwn) {
    const FadewireStation::Hooks& hooks = m_stations.at(frame.station)->GetHooks();
    if (const auto& hook = isOwn ? hooks.sent : hooks.receive) {
        ScheduleAt(frame.time, frame.station,
                   [&hook, packet = m_packets.Restore(frame), radio = frame.radio] { hook(packet, radio); });
    }
}

void FadewireConnection::ScheduleAt(fadewire::Nanos time, uint16_t station, std::function<void()> action) const {
    Simulator::ScheduleWithContext(m_stations[station]->GetNode()->GetId(), NanoSeconds(time) - Simulator::Now(),
                                   std::move(action));
}

void FadewireConnection::Close() {
    m_trackers.clear();
    if (m_client && !m_client->end()) {
        FadewireExit(fadewire::Error("the run's results are not complete, for the reason above"));
    }
    std::vector<fadewire::Counters> counters = GetCounters();
    for (std::size_t number = 0; number < m_stations.size(); number++) {
        for (const auto& [name, value] : counters[number]) {
            m_stations[number]->TraceCounter(name, value);
        }
        m_stations[number]->Detach();
    }
    m_packets = {};
    m_options = {};
    m_isClosed = true;
    s_isStarted = false;
}

}  // namespace ns3
