// Four ns-3 nodes in a row run OLSR on Fadewire's shared air. The outer two are gateways, each to a real host.
#include "ns3/boolean.h"
#include "ns3/command-line.h"
#include "ns3/double.h"
#include "ns3/fadewire-helper.h"
#include "ns3/global-value.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/olsr-routing-protocol.h"
#include "ns3/simulator.h"

using namespace ns3;

// The gateway is address 1 of the network, and tells the mesh of it.
static void AddGateway(FadewireHelper& fadewire, Ptr<Node> node, const std::string& station, Ipv4Address network) {
    Ipv4AddressHelper(network, "255.255.255.0").Assign(fadewire.Install(node, station));
    auto olsr = node->GetObject<olsr::RoutingProtocol>();
    olsr->SetInterfaceExclusions({2});  // the loopback is 0, and the air is 1
    olsr->AddHostNetworkAssociation(network, "255.255.255.0");
}

int main(int argc, char* argv[]) {
    std::string address = "9000";
    CommandLine command;
    command.AddValue("fadewire", "where Fadewire listens", address);
    command.Parse(argc, argv);

    GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));  // real hosts check them

    NodeContainer nodes(4);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(50));
    mobility.Install(nodes);

    FadewireHelper fadewire(address);
    NetDeviceContainer air = fadewire.Install(nodes);  // the stations node0 to node3

    OlsrHelper olsr;
    olsr.Set("HelloInterval", TimeValue(Seconds(0.5)));  // so that the routes are there after a few seconds
    olsr.Set("TcInterval", TimeValue(Seconds(1)));
    olsr.Set("HnaInterval", TimeValue(Seconds(1)));
    Ipv4ListRoutingHelper routing;
    routing.Add(olsr, 10);
    routing.Add(Ipv4StaticRoutingHelper(), 0);
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(routing);
    stack.Install(nodes);
    Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(air);
    AddGateway(fadewire, nodes.Get(0), "west.b", "192.0.2.0");
    AddGateway(fadewire, nodes.Get(3), "east.b", "198.51.100.0");

    Simulator::Run();  // until Fadewire stops
    Simulator::Destroy();
}
