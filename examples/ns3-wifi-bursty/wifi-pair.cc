// Two 802.11g stations with ns-3's own MAC. They are close enough for ns-3 to lose nothing, and Fadewire decides
// instead.
#include "ns3/command-line.h"
#include "ns3/fadewire-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;

static const int kPackets = 20000;
static const uint16_t kExperimentalType = 0x88b5;

static NetDeviceContainer InstallWifi(const NodeContainer& nodes) {
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", StringValue("5"));
    mobility.Install(nodes);

    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211g);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue("ErpOfdmRate54Mbps"));
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    return wifi.Install(phy, mac, nodes);
}

int main(int argc, char* argv[]) {
    std::string address = "9000";
    CommandLine command;
    command.AddValue("fadewire", "where Fadewire listens", address);
    command.Parse(argc, argv);

    NetDeviceContainer devices = InstallWifi(NodeContainer(2));
    Ptr<NetDevice> sender = devices.Get(0);
    Ptr<NetDevice> receiver = devices.Get(1);

    FadewireHelper fadewire(address);
    fadewire.InstallErrorModel(sender, "a");
    Ptr<FadewireErrorModel> atReceiver = fadewire.InstallErrorModel(receiver, "b");

    int delivered = 0;
    receiver->SetReceiveCallback([&](Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&) {
        delivered++;
        return true;
    });
    for (int i = 0; i < kPackets; i++) {
        Simulator::Schedule(MilliSeconds(20 * i),
                            [=] { sender->Send(Create<Packet>(200), receiver->GetAddress(), kExperimentalType); });
    }

    Simulator::Run();
    std::cout << atReceiver->GetFrameCount() << " " << atReceiver->GetLossCount() << " " << kPackets << " "
              << kPackets - delivered << std::endl;
    Simulator::Destroy();
}
