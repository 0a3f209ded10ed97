#ifndef FADEWIRE_HELPER_H
#define FADEWIRE_HELPER_H

#include "ns3/fadewire-error-model.h"
#include "ns3/fadewire-net-device.h"
#include "ns3/fadewire-radio.h"
#include "ns3/fadewire-wifi-fates.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/trace-helper.h"

namespace ns3 {

/**
 * Couples a simulation with Fadewire. Make one for a simulation, and install all stations before it runs.
 *
 *     FadewireHelper fadewire;
 *     fadewire.Set("bpa", "ideal:up=0.2,down=0.2");
 *     fadewire.InstallErrorModel(wifiDevices);  // or fadewire.Install(nodes), for Fadewire's own shared air
 *
 * Simulator::Destroy leaves the run in good order.
 */
class FadewireHelper : public PcapHelperForDevice {
  public:
    /** Starts a Fadewire of the simulation's own, in lockstep. RngSeed and RngRun seed it. */
    FadewireHelper();

    /** Joins a running Fadewire. By default the simulation takes the clock that this was started with. */
    explicit FadewireHelper(const std::string& address, fadewire::Clock clock = fadewire::Clock::kEither);

    /** Sets a link option, such as "channel", for all frames. */
    void Set(const std::string& key, const std::string& value);

    /** Sets it for the frames that a device or a radio sends. A node stands for all of its own. */
    void Set(Ptr<Object> sender, const std::string& key, const std::string& value);

    /** Sets it for one directed pair. */
    void Set(Ptr<Object> sender, Ptr<Object> receiver, const std::string& key, const std::string& value);

    /** Mixes RngSeed and RngRun into a seed that Fadewire was given, so that runs differ. */
    void MixSeed();

    /** Puts the nodes on Fadewire's shared air, at their positions. A station has its node's name, or else nodeID. */
    NetDeviceContainer Install(const NodeContainer& nodes);

    /** Gives the node a device that plays the station. Its MAC address follows from the station's name. */
    NetDeviceContainer Install(Ptr<Node> node, const std::string& station);

    /** Puts a node on the shared air with a bare radio, for a MAC of your own. */
    Ptr<FadewireRadio> InstallRadio(Ptr<Node> node, const std::string& station = "");

    /** Lets the frames among these WifiNetDevices take their fates from Fadewire, with a channel for each directed
     * pair. */
    void InstallErrorModel(const NetDeviceContainer& wifiDevices);

    /** The same for one end of a link, on top of ns-3's own losses. Both ends need one. */
    Ptr<FadewireErrorModel> InstallErrorModel(Ptr<NetDevice> wifiDevice, const std::string& station);

    /** Passes the nodes' positions on, for a channel such as dot11g:distance=1m. It goes on until Simulator::Stop. */
    void FollowMobility(Time interval = MilliSeconds(10));

    /** In the order in which they were installed. They have the trace sources. */
    const std::vector<Ptr<FadewireStation>>& GetStations() const { return m_connection->GetStations(); }

    /** What has become of the frames that all have sent, or one device, radio or node, and the "seed". */
    fadewire::Counters GetCounters(Ptr<Object> sender = nullptr) const;

  private:
    Ptr<FadewireNetDevice> InstallDevice(Ptr<Node> node, const std::string& station, bool needsAir);
    std::string NameFor(Ptr<Node> node) const;
    void EnablePcapInternal(std::string prefix, Ptr<NetDevice> device, bool isPromiscuous, bool isFileName) override;

    Ptr<FadewireConnection> m_connection;
    Ptr<FadewireWifiFates> m_fates;
    std::map<std::string, Ptr<FadewireChannel>> m_channels;  // by the link's name
};

}  // namespace ns3

#endif
