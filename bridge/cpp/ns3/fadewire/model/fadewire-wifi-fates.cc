#include "fadewire-wifi-fates.h"

#include "ns3/fadewire-failure.h"
#include "ns3/fadewire-radiotap.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"

namespace ns3 {
namespace {

/** How long after its end Fadewire still knows a frame. */
const int kLingerMillis = 10;

fadewire::Radiotap RadiotapOf(const WifiTxVector& vector, uint16_t staId) {
    fadewire::Radiotap radiotap;
    radiotap.mcs = FadewireMcs(vector, staId);
    if (vector.GetModulationClass() < WIFI_MOD_CLASS_HT) {
        radiotap.rateKbit = vector.GetMode().GetDataRate(vector) / 1000;
        radiotap.hasShortPreamble = vector.GetPreambleType() == WIFI_PREAMBLE_SHORT;
    }
    return radiotap;
}

}  // namespace

void FadewireWifiFates::Add(Ptr<WifiNetDevice> device, uint8_t link, const std::string& station) {
    FadewireStation::Hooks hooks;
    hooks.address = [device, link]() -> Address {
        return device->GetMac()->GetFrameExchangeManager(link)->GetAddress();
    };
    fadewire::Station claim{station, fadewire::Role::kPairs, fadewire::Kind::kRadiotap};
    auto played = CreateObject<FadewireStation>(claim, device->GetNode(), device, hooks);
    uint16_t number = m_connection->AddStation(played);
    if (link == 0) {
        device->AggregateObject(played);
    }
    Ptr<FadewireWifiFates> self(this);
    Ptr<WifiPhy> phy = device->GetPhy(link);
    phy->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        Callback<void, WifiConstPsduMap, WifiTxVector, double>(
            [self, number, sender = PeekPointer(phy)](WifiConstPsduMap psdus, WifiTxVector vector, double watts) {
                self->Announce(number, *sender, psdus, vector, watts);
            }));
    FadewireWifiReception::Follow(phy, [self, number](const FadewireWifiReception& reception, double draw) {
        return self->Decide(number, reception, draw);
    });
}

void FadewireWifiFates::Announce(uint16_t sender, const WifiPhy& phy, const WifiConstPsduMap& psdus,
                                 const WifiTxVector& vector, double watts) {
    ForgetPast();
    Time duration = WifiPhy::CalculateTxDuration(psdus, vector, phy.GetPhyBand());
    for (const auto& [staId, psdu] : psdus) {
        m_onAir.push_back({psdu, sender, m_nextTag, Simulator::Now() + duration + MilliSeconds(kLingerMillis)});
        fadewire::Radiotap radiotap = RadiotapOf(vector, staId);
        radiotap.frequencyMhz = phy.GetFrequency();
        radiotap.powerDbm = FadewireDbm(watts);
        if (psdu->IsAggregate()) {
            radiotap.ampdu = m_aggregates++;
        }
        for (auto mpdu = psdu->begin(); mpdu != psdu->end(); ++mpdu) {
            radiotap.isLastInAmpdu = mpdu + 1 == psdu->end();
            radiotap.writeTo(m_bytes);
            Ptr<Packet> bytes = FadewireWifiReception::BytesOf(**mpdu);
            std::size_t headerSize = m_bytes.size();
            m_bytes.resize(headerSize + bytes->GetSize());
            bytes->CopyData(m_bytes.data() + headerSize, bytes->GetSize());
            fadewire::Frame frame{0,          sender, fadewire::Kind::kRadiotap, {}, m_bytes.data(), m_bytes.size(),
                                  m_nextTag++};
            frame.radio.durationNanos = duration.GetNanoSeconds();
            m_connection->Announce(frame);
        }
    }
}

void FadewireWifiFates::ForgetPast() {
    while (!m_onAir.empty() && m_onAir.front().forgottenAt < Simulator::Now()) {
        m_onAir.pop_front();
    }
}

std::optional<bool> FadewireWifiFates::Decide(uint16_t receiver, const FadewireWifiReception& reception, double draw) {
    auto frame = std::find_if(m_onAir.rbegin(), m_onAir.rend(),
                              [psdu = reception.GetPsdu()](const Announced& each) { return each.psdu == psdu; });
    if (frame == m_onAir.rend()) {
        return std::nullopt;  // its sender is no station
    }
    fadewire::Hearing hearing = reception.Describe(draw);
    hearing.station = receiver;
    hearing.tag = frame->firstTag + reception.GetIndex();
    bool isIntact = (m_connection->Hear(hearing).flags & (fadewire::Radio::kLost | fadewire::Radio::kDamaged)) == 0;
    const std::vector<Ptr<FadewireStation>>& stations = m_connection->GetStations();
    if (stations[receiver]->TracesFates()) {
        stations[receiver]->TraceFate(reception.GetMpdu(), stations[frame->sender]->GetName(), isIntact);
    }
    return isIntact;
}

}  // namespace ns3
