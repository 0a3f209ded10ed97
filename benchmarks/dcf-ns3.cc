// ns-3's DCF with saturated senders and one receiver at one spot. Prints the goodput in Mbit/s.
#include <iostream>

#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/wifi-module.h"

using namespace ns3;

static constexpr uint16_t kProtocol = 0x88b5;
static constexpr uint32_t kPayloadBytes = 1500;

static void send(Ptr<NetDevice> device, Address to) {
    device->Send(Create<Packet>(kPayloadBytes), to, kProtocol);
}

// A new frame for each that leaves the queue, so that ns-3 spends no time on frames that it would drop.
static void saturate(Ptr<WifiNetDevice> device, Address to) {
    device->GetMac()->GetTxop()->GetWifiMacQueue()->TraceConnectWithoutContext(
        "Dequeue",
        Callback<void, Ptr<const WifiMpdu>>([=](Ptr<const WifiMpdu>) { Simulator::ScheduleNow(send, device, to); }));
    for (int i = 0; i < 2; i++) {
        Simulator::ScheduleNow(send, device, to);
    }
}

int main(int argc, char* argv[]) {
    uint32_t senders = 50;
    uint32_t rtsBytes = 65535;
    std::string standard = "a";
    std::string pcap;
    Time duration = Seconds(10);
    CommandLine options;
    options.AddValue("senders", "How many", senders);
    options.AddValue("rts", "Longer frames are announced by an RTS", rtsBytes);
    options.AddValue("standard", "a or g", standard);
    options.AddValue("pcap", "Writes PREFIX-NODE-0.pcap for each node; node 0 receives", pcap);
    options.AddValue("duration", "Simulated time", duration);
    options.Parse(argc, argv);
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(duration));

    NodeContainer nodes(senders + 1);
    MobilityHelper().Install(nodes);
    std::string modes = standard == "a" ? "OfdmRate" : "ErpOfdmRate";
    WifiHelper wifi;
    wifi.SetStandard(standard == "a" ? WIFI_STANDARD_80211a : WIFI_STANDARD_80211g);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue(modes + "54Mbps"),
                                 "ControlMode", StringValue(modes + "24Mbps"), "RtsCtsThreshold",
                                 UintegerValue(rtsBytes));
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    if (!pcap.empty()) {
        phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
        phy.EnablePcap(pcap, devices);
    }

    long received = 0;
    devices.Get(0)->SetReceiveCallback(
        [&](Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&) { return ++received > 0; });
    for (uint32_t i = 1; i <= senders; i++) {
        saturate(DynamicCast<WifiNetDevice>(devices.Get(i)), devices.Get(0)->GetAddress());
    }
    Simulator::Stop(duration);
    Simulator::Run();
    Simulator::Destroy();
    std::cout << received * kPayloadBytes * 8e-6 / duration.GetSeconds() << std::endl;
}
