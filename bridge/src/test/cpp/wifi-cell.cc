// One cell of ns-3's own Wi-Fi, without Fadewire. Two senders load a receiver, and a bystander listens. Each writes its
// own capture: PREFIX-0-0.pcap is the receiver's, 1 and 2 are the senders', and 3 is the bystander's.
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/wifi-module.h"

#include <map>
#include <string>

using namespace ns3;

namespace {

const std::map<std::string, WifiStandard> STANDARDS = {{"a", WIFI_STANDARD_80211a},   {"b", WIFI_STANDARD_80211b},
                                                       {"g", WIFI_STANDARD_80211g},   {"n", WIFI_STANDARD_80211n},
                                                       {"ac", WIFI_STANDARD_80211ac}, {"ax", WIFI_STANDARD_80211ax}};

struct Cell {
    std::string standard = "g";
    std::string manager = "Ideal";
    std::string prefix = "cell";
    bool hasAp = false;
    bool hasQos = false;
    bool hasRts = false;
    bool isHidden = false;
    bool isTcp = false;
    double seconds = 0.3;
};

// Hidden senders do not hear each other, and the bystander hears only the first.
Ptr<YansWifiChannel> Air(const Cell& cell, const NodeContainer& nodes) {
    MobilityHelper().Install(nodes);
    const auto at = [&](uint32_t node) { return nodes.Get(node)->GetObject<MobilityModel>(); };
    for (uint32_t node = 1; node < nodes.GetN(); node++) {
        at(node)->SetPosition(Vector(10.0 * node, 0, 0));
    }
    auto losses = CreateObject<MatrixPropagationLossModel>();
    losses->SetDefaultLoss(70);
    losses->SetLoss(at(0), at(2), 55);  // so that one of two frames in the same slot may get through
    if (cell.isHidden) {
        losses->SetLoss(at(1), at(2), 200);
        losses->SetLoss(at(3), at(2), 200);
    }
    auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(losses);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

NetDeviceContainer InstallWifi(const Cell& cell, const NodeContainer& nodes) {
    WifiHelper wifi;
    wifi.SetStandard(STANDARDS.at(cell.standard));
    wifi.SetRemoteStationManager("ns3::" + cell.manager + "WifiManager", "RtsCtsThreshold",
                                 UintegerValue(cell.hasRts ? 0 : 65535));
    YansWifiPhyHelper phy;
    phy.SetChannel(Air(cell, nodes));
    phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
    NetDeviceContainer devices;
    for (uint32_t node = 0; node < nodes.GetN(); node++) {
        WifiMacHelper mac;
        const std::string role = !cell.hasAp ? "Adhoc" : node == 0 ? "Ap" : "Sta";
        mac.SetType("ns3::" + role + "WifiMac", "QosSupported", BooleanValue(cell.hasQos), "Ssid",
                    SsidValue(Ssid("cell")));
        devices.Add(wifi.Install(phy, mac, nodes.Get(node)));
    }
    phy.EnablePcap(cell.prefix, devices);
    return devices;
}

}  // namespace

int main(int argc, char* argv[]) {
    Cell cell;
    CommandLine options;
    options.AddValue("standard", "a, b, g, n, ac or ax", cell.standard);
    options.AddValue("manager", "the rate control, such as Ideal or Arf", cell.manager);
    options.AddValue("prefix", "of the captures", cell.prefix);
    options.AddValue("ap", "the receiver is an access point", cell.hasAp);
    options.AddValue("qos", "EDCA", cell.hasQos);
    options.AddValue("rts", "an RTS before each frame", cell.hasRts);
    options.AddValue("hidden", "the senders do not hear each other", cell.isHidden);
    options.AddValue("tcp", "TCP in place of UDP", cell.isTcp);
    options.AddValue("seconds", "of traffic", cell.seconds);
    options.Parse(argc, argv);

    NodeContainer nodes(4);
    const NetDeviceContainer devices = InstallWifi(cell, nodes);
    InternetStackHelper().Install(nodes);
    const Ipv4InterfaceContainer hosts = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);

    const std::string sockets = cell.isTcp ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory";
    const double start = 0.4;  // after the association
    InetSocketAddress sink(hosts.GetAddress(0), 9);
    PacketSinkHelper(sockets, sink).Install(nodes.Get(0));
    for (uint32_t sender : {1, 2}) {
        sink.SetTos(sender == 1 ? 0 : 0xb8);  // with QoS, the second sends in bursts
        OnOffHelper source(sockets, sink);
        source.SetConstantRate(DataRate("20Mbps"), 1000);
        source.Install(nodes.Get(sender)).Start(Seconds(start + 0.01 * sender));
    }
    Simulator::Stop(Seconds(start + cell.seconds));
    Simulator::Run();
    Simulator::Destroy();
}
