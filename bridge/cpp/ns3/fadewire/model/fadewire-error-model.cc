#include "fadewire-error-model.h"

#include "ns3/wifi-mac-trailer.h"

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
    m_connection = connection;
    m_station = connection->AddStation({station, fadewire::Role::kFates, fadewire::Kind::kDot11}, node, {});
    m_phy = PeekPointer(phy);
    phy->SetPostReceptionErrorModel(this);
    phy->TraceConnectWithoutContext("PhyRxPayloadBegin", MakeCallback(&FadewireErrorModel::NoteReception, this));
}

// An error model is given only the bytes, so the rate and the airtime are noted as the reception begins.
void FadewireErrorModel::NoteReception(WifiTxVector vector, Time payloadDuration) {
    m_radio.durationNanos = (WifiPhy::CalculatePhyPreambleAndHeaderDuration(vector) + payloadDuration).GetNanoSeconds();
    m_radio.rateKbit = vector.GetMode().GetDataRate(vector) / 1000;
    m_radio.frequencyMhz = m_phy->GetFrequency();
    m_radio.flags = vector.GetPreambleType() == WIFI_PREAMBLE_SHORT ? fadewire::Radio::kShortPreamble : 0;
}

bool FadewireErrorModel::DoCorrupt(Ptr<Packet> mpdu) {
    mpdu->RemoveAtEnd(WIFI_MAC_FCS_LENGTH);  // ns-3 leaves it zero, and Fadewire makes a true one
    uint8_t fate = m_connection->Ask(m_station, mpdu, m_radio).flags;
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
