#include "fadewire-error-model.h"

#include "ns3/fadewire-failure.h"

namespace ns3 {

NS_OBJECT_ENSURE_REGISTERED(FadewireErrorModel);

TypeId FadewireErrorModel::GetTypeId() {
    static TypeId id = TypeId("ns3::FadewireErrorModel")
                           .SetParent<ErrorModel>()
                           .SetGroupName("Fadewire")
                           .AddConstructor<FadewireErrorModel>();
    return id;
}

void FadewireErrorModel::Attach(Ptr<FadewireConnection> connection, const std::string& station, Ptr<Node> node,
                                Ptr<WifiPhy> phy) {
    FadewireRequire(connection && phy && !m_connection,
                    "an error model is attached once, to a connection and a PHY; let FadewireHelper install it");
    m_connection = connection;
    fadewire::Station claim{station, fadewire::Role::kFates, fadewire::Kind::kDot11};
    Ptr<Object> device = phy->GetDevice();
    auto played = CreateObject<FadewireStation>(claim, node, device, FadewireStation::Hooks());
    m_station = connection->AddStation(played);
    if (device) {
        device->AggregateObject(played);
    }
    m_phy = PeekPointer(phy);
    m_reception = FadewireWifiReception::Follow(phy);
    phy->SetPostReceptionErrorModel(this);
    phy->TraceConnectWithoutContext("PhyRxPayloadBegin", MakeCallback(&FadewireErrorModel::NoteReception, this));
}

// An error model is given only the bytes, so the rate and the airtime are noted as the reception begins.
void FadewireErrorModel::NoteReception(WifiTxVector vector, Time payloadDuration) {
    m_radio.durationNanos = (WifiPhy::CalculatePhyPreambleAndHeaderDuration(vector) + payloadDuration).GetNanoSeconds();
    m_radio.rateKbit = vector.GetMode().GetDataRate(vector) / 1000;
    m_radio.mcs = FadewireMcs(vector);
    m_radio.frequencyMhz = m_phy->GetFrequency();
    m_radio.flags = vector.GetPreambleType() == WIFI_PREAMBLE_SHORT ? fadewire::Radio::kShortPreamble : 0;
}

// What ns-3 passes is a whole MPDU in some releases, and only its body in others.
bool FadewireErrorModel::DoCorrupt(Ptr<Packet>) {
    FadewireRequire(
        m_reception && m_reception->IsAtEndOfMpdu(),
        "only its own Wi-Fi PHY can ask a FadewireErrorModel; install it with FadewireHelper::InstallErrorModel");
    uint8_t fate = m_connection->Ask(m_station, m_reception->GetMpdu(), m_radio).flags;
    bool isLost = (fate & (fadewire::Radio::kLost | fadewire::Radio::kDamaged)) != 0;
    m_frames++;
    m_losses += isLost ? 1 : 0;
    return isLost;
}

void FadewireErrorModel::DoReset() {
    m_frames = 0;
    m_losses = 0;
}

}  // namespace ns3
