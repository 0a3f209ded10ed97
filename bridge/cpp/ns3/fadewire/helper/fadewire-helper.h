#ifndef FADEWIRE_HELPER_H
#define FADEWIRE_HELPER_H

#include "ns3/fadewire-error-model.h"
#include "ns3/fadewire-net-device.h"
#include "ns3/net-device-container.h"

namespace ns3 {

/**
 * Couples a simulation with a running Fadewire. Make one for a simulation, and install all stations before it runs.
 *
 *     FadewireHelper fadewire("9000");                                   // fadewire link sim:9000 tap:air
 *     NetDeviceContainer devices = fadewire.Install(node, "a");
 *
 * Simulator::Destroy leaves the run in good order.
 */
class FadewireHelper {
  public:
    /** By default the simulation takes the clock that Fadewire was started with. */
    explicit FadewireHelper(const std::string& address, fadewire::Clock clock = fadewire::Clock::kEither);

    /** Gives the node a device that plays the station. Its MAC address follows from the station's name. */
    NetDeviceContainer Install(Ptr<Node> node, const std::string& station);

    /** Lets a WifiNetDevice take its frames' fates from Fadewire. Both ends of the link need one. */
    Ptr<FadewireErrorModel> InstallErrorModel(Ptr<NetDevice> wifiDevice, const std::string& station);

    /** Passes the nodes' positions on, for a channel such as dot11g:distance=1m. It goes on until Simulator::Stop. */
    void FollowMobility(Time interval = MilliSeconds(10));

  private:
    Ptr<FadewireConnection> m_connection;
};

}  // namespace ns3

#endif
