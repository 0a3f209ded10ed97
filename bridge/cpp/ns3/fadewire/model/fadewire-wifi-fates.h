#ifndef FADEWIRE_WIFI_FATES_H
#define FADEWIRE_WIFI_FATES_H

#include <deque>

#include "ns3/fadewire-connection.h"
#include "ns3/fadewire-wifi-reception.h"
#include "ns3/wifi-net-device.h"

namespace ns3 {

/**
 * Has Fadewire decide the fates of the MPDUs among any number of ns-3's own Wi-Fi PHYs. Each MPDU is announced as its
 * PPDU starts. A receiver knows it again by its PSDU, which ns-3 shares between them, so an ACK has a sender too.
 */
class FadewireWifiFates : public SimpleRefCount<FadewireWifiFates> {
  public:
    explicit FadewireWifiFates(Ptr<FadewireConnection> connection) : m_connection(connection) {}

    /** Makes a station of one of the device's PHYs. */
    void Add(Ptr<WifiNetDevice> device, uint8_t link, const std::string& station);

  private:
    struct Announced {
        Ptr<const WifiPsdu> psdu;
        uint16_t sender;
        uint64_t firstTag;
        Time forgottenAt;
    };

    void Announce(uint16_t sender, const WifiPhy& phy, const WifiConstPsduMap& psdus, const WifiTxVector& vector,
                  double watts);
    void ForgetPast();
    std::optional<bool> Decide(uint16_t receiver, const FadewireWifiReception& reception, double draw);

    Ptr<FadewireConnection> m_connection;
    std::deque<Announced> m_onAir;
    uint64_t m_nextTag = 1;
    uint32_t m_aggregates = 0;
    std::vector<uint8_t> m_bytes;
};

}  // namespace ns3

#endif
