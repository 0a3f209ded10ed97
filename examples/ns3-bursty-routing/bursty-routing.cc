// One run of the experiment of Lertpratchya, Riley and Blough (2014, section 5.4). README.md gives the settings.
// It prints the share of the packets that arrived, and the number of route breaks.
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/dsr-helper.h"
#include "ns3/dsr-main-helper.h"
#include "ns3/fadewire-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/nist-error-rate-model.h"
#include "ns3/ofdm-phy.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/yans-wifi-helper.h"
#include "route-breaks.h"

using namespace ns3;

static const int kPacketBytes = 512;
static const int kPacketsPerSecond = 20;
static const int kHeaderBytes = 84;  // of UDP, DSR with one relay, IP, LLC and 802.11, and the FCS
static const double kPowerDbm = 16.0206;
static const double kAntennaGainDb = 1;
static const double kNoiseDbm = -93.966;  // in 20 MHz at 290 K, with a noise figure of 7 dB

// The loss at which a data frame at 6 Mbit/s has this chance, by bisection.
static double LossDbFor(double success) {
    WifiTxVector vector;
    vector.SetMode(OfdmPhy::GetOfdmRate6Mbps());
    vector.SetChannelWidth(20);
    auto model = CreateObject<NistErrorRateModel>();
    double snrDb = 0;
    for (double step = 10; step > 1e-6; step /= 2) {
        double chance = model->GetChunkSuccessRate(vector.GetMode(), vector, std::pow(10, snrDb / 10),
                                                   8 * (kPacketBytes + kHeaderBytes));
        snrDb += chance < success ? step : -step;
    }
    return kPowerDbm + 2 * kAntennaGainDb - kNoiseDbm - snrDb;
}

// In both topologies, node 0 sends to node 1.
static Ptr<PropagationLossModel> MakeDiamond(NodeContainer& nodes, double success) {
    nodes.Create(4);
    MobilityHelper().Install(nodes);
    auto loss = CreateObject<MatrixPropagationLossModel>();
    for (int end : {0, 1}) {
        for (int relay : {2, 3}) {
            loss->SetLoss(nodes.Get(end)->GetObject<MobilityModel>(), nodes.Get(relay)->GetObject<MobilityModel>(),
                          LossDbFor(success));
        }
    }
    return loss;
}

// Whether hops of at most 100 m lead from the first place to the second.
static bool IsConnected(std::vector<Vector> places) {
    Vector goal = places[1];
    auto unreached = places.begin() + 1;
    for (auto from = places.begin(); from != unreached; ++from) {
        unreached = std::partition(unreached, places.end(),
                                   [&](const Vector& to) { return CalculateDistance(*from, to) <= 100; });
    }
    return std::find(places.begin(), unreached, goal) != unreached;
}

static Ptr<PropagationLossModel> MakeRandomNetwork(NodeContainer& nodes) {
    auto metres = CreateObjectWithAttributes<UniformRandomVariable>("Max", DoubleValue(500));
    std::vector<Vector> places(50);
    do {
        for (Vector& place : places) {
            place.x = metres->GetValue();
            place.y = metres->GetValue();
        }
    } while (CalculateDistance(places[0], places[1]) < 300 || !IsConnected(places));
    nodes.Create(places.size());
    MobilityHelper().Install(nodes);
    for (std::size_t i = 0; i < places.size(); i++) {
        nodes.Get(i)->GetObject<MobilityModel>()->SetPosition(places[i]);
    }
    return CreateObjectWithAttributes<LogDistancePropagationLossModel>("Exponent", DoubleValue(3));
}

// As ns-3 had it by default in 2014.
static NetDeviceContainer InstallWifi(const NodeContainer& nodes, Ptr<PropagationLossModel> loss, bool adaptsRate) {
    auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(loss);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    YansWifiPhyHelper phy;
    phy.SetChannel(channel);
    phy.SetErrorRateModel("ns3::NistErrorRateModel");
    phy.DisablePreambleDetectionModel();
    phy.Set("TxGain", DoubleValue(kAntennaGainDb));
    phy.Set("RxGain", DoubleValue(kAntennaGainDb));
    phy.Set("RxSensitivity", DoubleValue(-96));
    phy.Set("CcaSensitivity", DoubleValue(-96));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager(adaptsRate ? "ns3::ArfWifiManager" : "ns3::ConstantRateWifiManager");
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    return wifi.Install(phy, mac, nodes);
}

// Offers the packets from 1 s on. What TCP has no room for is lost.
static void Offer(Ptr<Socket> socket, int left) {
    socket->Send(Create<Packet>(kPacketBytes));
    if (left > 1) {
        Simulator::Schedule(Seconds(1.0 / kPacketsPerSecond), &Offer, socket, left - 1);
    }
}

int main(int argc, char* argv[]) {
    std::string topology = "diamond";
    std::string transport = "udp";
    std::string bpa;
    std::string capture;
    double success = 0.5;
    int seconds = 60;
    CommandLine command;
    command.AddValue("topology", "diamond or random", topology);
    command.AddValue("transport", "udp or tcp", transport);
    command.AddValue("success", "the chance of a data frame on the diamond's links", success);
    command.AddValue("seconds", "how long the source sends", seconds);
    command.AddValue("bpa", "such as ideal:up=0.2,down=0.2; without it, this is plain ns-3", bpa);
    command.AddValue("capture", "a file for Wireshark, if there is a bpa", capture);
    command.Parse(argc, argv);

    NodeContainer nodes;
    bool isDiamond = topology == "diamond";
    Ptr<PropagationLossModel> loss = isDiamond ? MakeDiamond(nodes, success) : MakeRandomNetwork(nodes);
    NetDeviceContainer devices = InstallWifi(nodes, loss, !isDiamond);

    FadewireHelper fadewire;
    if (!bpa.empty()) {
        fadewire.Set("bpa", bpa);
        fadewire.InstallErrorModel(devices);
    }
    if (!capture.empty()) {
        fadewire.Set("capture", capture);
    }

    InternetStackHelper().Install(nodes);
    DsrHelper dsr;
    DsrMainHelper().Install(dsr, nodes);
    Ipv4InterfaceContainer addresses = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);
    RouteBreaks breaks(nodes);

    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(kPacketBytes));
    std::string factory = transport == "tcp" ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory";
    ApplicationContainer sink =
        PacketSinkHelper(factory, InetSocketAddress(Ipv4Address::GetAny(), 9)).Install(nodes.Get(1));
    Simulator::ScheduleWithContext(0, Seconds(1), [&] {
        Ptr<Socket> socket = Socket::CreateSocket(nodes.Get(0), TypeId::LookupByName(factory));
        socket->Connect(InetSocketAddress(addresses.GetAddress(1), 9));
        Offer(socket, seconds * kPacketsPerSecond);
    });
    std::set<uint64_t> datagrams;  // DSR may deliver one twice
    sink.Get(0)->TraceConnectWithoutContext(
        "Rx", Callback<void, Ptr<const Packet>, const Address&>(
                  [&](Ptr<const Packet> packet, const Address&) { datagrams.insert(packet->GetUid()); }));

    Simulator::Stop(Seconds(1 + seconds + 5));
    Simulator::Run();
    double arrived = transport == "tcp" ? double(DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx()) / kPacketBytes
                                        : datagrams.size();
    std::cout << arrived / (seconds * kPacketsPerSecond) << "," << breaks.GetCount() << std::endl;
    for (auto device = devices.Begin(); device != devices.End(); ++device) {
        DynamicCast<WifiNetDevice>(*device)->SetMac(nullptr);  // or the DSR of ns-3.37 aborts as it lets go of the MAC
    }
    Simulator::Destroy();
}
