// A grid of nodes in which the first sends to the last, over ns-3's Wi-Fi, with or without Fadewire's fates, or over
// Fadewire's shared air. It prints lines of a name and a value.
#include <csignal>
#include <sstream>

#include "ns3/aodv-helper.h"
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/fadewire-helper.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/neighbor-cache-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;

static NetDeviceContainer InstallWifi(const NodeContainer& nodes, const std::string& standard, const std::string& mode,
                                      bool isSpectrum) {
    const std::map<std::string, WifiStandard> standards = {{"a", WIFI_STANDARD_80211a},   {"b", WIFI_STANDARD_80211b},
                                                           {"g", WIFI_STANDARD_80211g},   {"n", WIFI_STANDARD_80211n},
                                                           {"ac", WIFI_STANDARD_80211ac}, {"ax", WIFI_STANDARD_80211ax},
                                                           {"be", WIFI_STANDARD_80211be}};
    WifiHelper wifi;
    wifi.SetStandard(standards.at(standard));
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue(mode));
    YansWifiPhyHelper yans;
    yans.SetChannel(YansWifiChannelHelper::Default().Create());
    auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    SpectrumWifiPhyHelper spectrum;
    spectrum.SetChannel(channel);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    return wifi.Install(isSpectrum ? static_cast<WifiPhyHelper&>(spectrum) : yans, mac, nodes);
}

// A semicolon separates words such as "bpa=ideal" for all, "0:rate=6mbit" for a sender, and "0:1:channel=loss:p=1" for
// a pair.
static void SetOptions(FadewireHelper& fadewire, const NetDeviceContainer& devices, const std::string& text) {
    std::istringstream words(text);
    for (std::string word; std::getline(words, word, ';');) {
        std::vector<Ptr<NetDevice>> named;
        for (; std::isdigit(word[0]); word = word.substr(word.find(':') + 1)) {
            named.push_back(devices.Get(std::stoi(word)));
        }
        std::string key = word.substr(0, word.find('='));
        std::string value = word.substr(key.size() + 1);
        if (named.size() == 2) {
            fadewire.Set(named[0], named[1], key, value);
        } else if (named.size() == 1) {
            fadewire.Set(named[0], key, value);
        } else {
            fadewire.Set(key, value);
        }
    }
}

static void InstallStack(const NodeContainer& nodes, const std::string& routing) {
    InternetStackHelper stack;
    if (routing == "aodv") {
        stack.SetRoutingHelper(AodvHelper());
    } else if (routing == "olsr") {
        stack.SetRoutingHelper(OlsrHelper());
    }
    stack.Install(nodes);
}

int main(int argc, char* argv[]) {
    std::string air = "fadewire", standard = "g", mode = "ErpOfdmRate24Mbps", routing = "global", transport = "udp";
    std::string rate = "400kbps", options, pcap, address;
    int count = 2, columns = 100, leaver = -1;
    double spacing = 10, start = 1, seconds = 10, crashAt = 0;
    bool isSpectrum = false, mixesSeed = false;
    CommandLine command;
    command.AddValue("air", "wifi, fates or fadewire", air);
    command.AddValue("standard", "of ns-3's Wi-Fi", standard);
    command.AddValue("mode", "of ns-3's Wi-Fi", mode);
    command.AddValue("spectrum", "whether that has a SpectrumWifiPhy", isSpectrum);
    command.AddValue("routing", "global, aodv or olsr", routing);
    command.AddValue("transport", "udp or tcp", transport);
    command.AddValue("rate", "what the source offers", rate);
    command.AddValue("options", "for Fadewire", options);
    command.AddValue("fadewire", "the address of a running one", address);
    command.AddValue("mix", "whether to mix the seed", mixesSeed);
    command.AddValue("pcap", "a prefix", pcap);
    command.AddValue("nodes", "how many", count);
    command.AddValue("columns", "of the grid", columns);
    command.AddValue("spacing", "in metres", spacing);
    command.AddValue("leaver", "the node that goes far away at half time", leaver);
    command.AddValue("start", "when the source starts", start);
    command.AddValue("seconds", "how long it sends", seconds);
    command.AddValue("crash", "when the process is killed", crashAt);
    command.Parse(argc, argv);

    NodeContainer nodes(count);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(spacing), "DeltaY",
                                  DoubleValue(spacing), "GridWidth", UintegerValue(columns));
    mobility.Install(nodes);

    FadewireHelper fadewire(address);
    NetDeviceContainer devices =
        air == "fadewire" ? fadewire.Install(nodes) : InstallWifi(nodes, standard, mode, isSpectrum);
    SetOptions(fadewire, devices, options);
    if (air == "fates") {
        fadewire.InstallErrorModel(devices);
    }
    if (mixesSeed) {
        fadewire.MixSeed();
    }
    if (!pcap.empty()) {
        fadewire.EnablePcapAll(pcap);
    }

    InstallStack(nodes, routing);
    Ipv4InterfaceContainer addresses = Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);
    if (routing == "global") {
        NeighborCacheHelper().PopulateNeighborCache();
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    }
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
    std::string factory = transport == "tcp" ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory";
    ApplicationContainer sink =
        PacketSinkHelper(factory, InetSocketAddress(Ipv4Address::GetAny(), 9)).Install(nodes.Get(count - 1));
    OnOffHelper source(factory, InetSocketAddress(addresses.GetAddress(count - 1), 9));
    source.SetConstantRate(DataRate(rate), 1000);
    ApplicationContainer sender = source.Install(nodes.Get(0));
    sender.Start(Seconds(start));
    sender.Stop(Seconds(start + seconds));
    FlowMonitorHelper flows;
    Ptr<FlowMonitor> monitor = flows.InstallAll();

    if (leaver >= 0) {
        Simulator::Schedule(Seconds(start + seconds / 2), [&] {
            nodes.Get(leaver)->GetObject<MobilityModel>()->SetPosition({0, 1e5, 0});
        });
    }
    if (crashAt > 0) {
        Simulator::Schedule(Seconds(crashAt), [] { std::raise(SIGKILL); });
    }
    std::map<std::string, int64_t> results;
    std::string station = "/NodeList/*/DeviceList/*/$ns3::FadewireStation/";
    Config::ConnectWithoutContextFailSafe(
        station + "Seed", Callback<void, int64_t>([&](int64_t seed) { results["traced.seed"] = seed; }));
    Config::ConnectWithoutContextFailSafe(station + "Counter",
                                          Callback<void, std::string, int64_t>([&](std::string name, int64_t value) {
                                              results["traced.lost"] += name == "lost" ? value : 0;
                                          }));
    Config::ConnectWithoutContextFailSafe(
        station + "Fate",
        Callback<void, Ptr<const Packet>, std::string, bool>([&](Ptr<const Packet>, std::string from, bool isIntact) {
            results[from + ".node" + std::to_string(Simulator::GetContext()) + (isIntact ? ".intact" : ".lost")]++;
        }));

    Simulator::Stop(Seconds(start + seconds + 1));
    Simulator::Run();
    results.merge(fadewire.GetCounters());
    results["bytes"] = DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx();
    FlowMonitor::FlowStats flow{};
    for (const auto& [id, each] : monitor->GetFlowStats()) {
        flow = each.txBytes > flow.txBytes ? each : flow;
    }
    results["flow.sent"] = flow.txPackets;
    results["flow.arrived"] = flow.rxPackets;
    results["flow.forwarded"] = flow.timesForwarded;
    results["flow.delay"] = flow.delaySum.GetNanoSeconds();
    Simulator::Destroy();
    for (const auto& [name, value] : results) {
        std::cout << name << " " << value << "\n";
    }
}
