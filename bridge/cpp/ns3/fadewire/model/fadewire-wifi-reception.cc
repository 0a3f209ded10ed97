#include "fadewire-wifi-reception.h"

#include <algorithm>
#include <cmath>

#include "ns3/fadewire-failure.h"
#include "ns3/integer.h"
#include "ns3/phy-entity.h"
#include "ns3/simulator.h"
#include "ns3/wifi-ppdu.h"

namespace ns3 {
namespace {

// These name protected members, as a subclass may. No such object is ever made.
struct PhyMembers : WifiPhy {
    static constexpr auto random = &PhyMembers::m_random;
    static constexpr auto event = &PhyMembers::m_currentEvent;
    static constexpr auto interference = &PhyMembers::m_interference;
};

struct EntityMembers : PhyEntity {
    static constexpr auto widthAndBand = &EntityMembers::GetChannelWidthAndBand;
};

// Later releases give the guard interval as a Time.
[[maybe_unused]] int NanosOf(Time time) {
    return time.GetNanoSeconds();
}

[[maybe_unused]] int NanosOf(int nanos) {
    return nanos;
}

// Later releases have dropped the W from the name.
template <typename Signal, typename Band>
auto WattsOf(const Signal& signal, const Band& band, int) -> decltype(signal.GetRxPowerW(band)) {
    return signal.GetRxPowerW(band);
}

template <typename Signal, typename Band>
double WattsOf(const Signal& signal, const Band& band, long) {
    return signal.GetRxPower(band);
}

}  // namespace

int8_t FadewireDbm(double watts) {
    double dbm = 10 * std::log10(watts) + 30;
    return std::isfinite(dbm) ? std::lround(std::clamp(dbm, -127.0, 127.0)) : fadewire::Radio::kUnknownPower;
}

fadewire::Mcs FadewireMcs(const WifiTxVector& vector, uint16_t staId) {
    using Format = fadewire::Mcs::Format;
    WifiModulationClass family = vector.GetModulationClass();
    if (family < WIFI_MOD_CLASS_HT || family > WIFI_MOD_CLASS_HE) {
        return {};
    }
    uint8_t index = vector.GetMode(staId).GetMcsValue();
    return {family == WIFI_MOD_CLASS_HT    ? Format::kHt
            : family == WIFI_MOD_CLASS_VHT ? Format::kVht
                                           : Format::kHe,
            uint8_t(family == WIFI_MOD_CLASS_HT ? index % 8 : index),
            vector.GetNss(staId),
            uint16_t(vector.GetChannelWidth()),
            uint16_t(NanosOf(vector.GetGuardInterval())),
            vector.IsLdpc()};
}

TypeId FadewireWifiReception::GetTypeId() {
    static TypeId id = TypeId("ns3::FadewireWifiReception")
                           .SetParent<UniformRandomVariable>()
                           .SetGroupName("Fadewire")
                           .AddConstructor<FadewireWifiReception>();
    return id;
}

Ptr<FadewireWifiReception> FadewireWifiReception::Follow(Ptr<WifiPhy> phy, Decision decision) {
    // A stream number of its own, which it never uses, leaves all other variables the streams that they would have had.
    auto reception = CreateObjectWithAttributes<FadewireWifiReception>("Stream", IntegerValue(0));
    reception->m_phy = PeekPointer(phy);
    reception->m_decision = std::move(decision);
    phy->TraceConnectWithoutContext("PhyRxPayloadBegin", MakeCallback(&FadewireWifiReception::BeginPayload, reception));
    return reception;
}

Ptr<Packet> FadewireWifiReception::BytesOf(const WifiMpdu& mpdu) {
    Ptr<Packet> bytes = mpdu.GetPacket()->Copy();
    bytes->AddHeader(mpdu.GetHeader());
    return bytes;
}

// It takes the variable's place only now, so that AssignStreams has reached the PHY's own.
void FadewireWifiReception::BeginPayload(WifiTxVector vector, Time) {
    FadewireRequire(
        !vector.IsMu(),
        "the error model cannot follow a PPDU for several users, as OFDMA has them; leave SetMultiUserScheduler out");
    if (!m_own) {
        m_own = std::exchange(m_phy->*PhyMembers::random, this);
    }
    m_event = m_phy->*PhyMembers::event;
    m_psdu = m_event->GetPpdu()->GetPsdu();
    m_vector = std::move(vector);
    m_mpdusEnded = 0;
    m_payloadStart = m_mpduEnd = Simulator::Now();
}

double FadewireWifiReception::GetValue() {
    double draw = m_own->GetValue();
    if (m_event != m_phy->*PhyMembers::event || m_mpdusEnded == m_psdu->GetNMpdus()) {
        return draw;  // for the header of another PPDU
    }
    m_mpdusEnded++;
    m_mpduStart = std::exchange(m_mpduEnd, Simulator::Now());
    std::optional<bool> isIntact = m_decision ? m_decision(*this, draw) : std::nullopt;
    return !isIntact ? draw : *isIntact ? 2 : -1;
}

bool FadewireWifiReception::IsAtEndOfMpdu() const {
    return m_mpdusEnded > 0 && m_mpduEnd == Simulator::Now();
}

fadewire::Hearing FadewireWifiReception::Describe(double draw) const {
    auto entity = m_phy->GetPhyEntity(m_vector.GetModulationClass());
    auto [width, band] = ((*entity).*EntityMembers::widthAndBand)(m_vector, SU_STA_ID);
    auto snrPer = (m_phy->*PhyMembers::interference)
                      ->CalculatePayloadSnrPer(m_event, width, band, SU_STA_ID,
                                               {m_mpduStart - m_payloadStart, m_mpduEnd - m_payloadStart});
    double signal = WattsOf(*m_event, band, 0);
    fadewire::Hearing hearing;
    hearing.durationNanos = (m_mpduEnd - (GetIndex() == 0 ? m_event->GetStartTime() : m_mpduStart)).GetNanoSeconds();
    hearing.chance = std::clamp(1 - snrPer.per, 0.0, 1.0);
    hearing.isDrawnIntact = draw > snrPer.per;
    hearing.signalDbm = FadewireDbm(signal);
    hearing.noiseDbm = FadewireDbm(signal / snrPer.snr);
    return hearing;
}

}  // namespace ns3
