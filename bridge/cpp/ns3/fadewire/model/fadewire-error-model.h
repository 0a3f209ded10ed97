#ifndef FADEWIRE_ERROR_MODEL_H
#define FADEWIRE_ERROR_MODEL_H

#include "ns3/error-model.h"
#include "ns3/fadewire-connection.h"
#include "ns3/fadewire-wifi-reception.h"

namespace ns3 {

/**
 * Takes the fate of each frame that a Wi-Fi PHY receives from the other end of a Fadewire link, after ns-3's own error
 * rate model has let it through. Install it with FadewireHelper.
 */
class FadewireErrorModel : public ErrorModel {
  public:
    static TypeId GetTypeId();

    /** Makes it the PHY's post-reception error model, and the PHY's node a station. */
    void Attach(Ptr<FadewireConnection> connection, const std::string& station, Ptr<Node> node, Ptr<WifiPhy> phy);

    uint64_t GetFrameCount() const { return m_frames; }
    uint64_t GetLossCount() const { return m_losses; }

  private:
    bool DoCorrupt(Ptr<Packet>) override;
    void DoReset() override;
    void NoteReception(WifiTxVector vector, Time payloadDuration);

    Ptr<FadewireConnection> m_connection;
    uint16_t m_station = 0;
    WifiPhy* m_phy = nullptr;  // which owns this
    Ptr<FadewireWifiReception> m_reception;
    fadewire::Radio m_radio;
    uint64_t m_frames = 0;
    uint64_t m_losses = 0;
};

}  // namespace ns3

#endif
