// An ns-3 node, 192.0.2.2, on a stock FdNetDevice with a UDP socket. It uses nothing of Fadewire's.
#include <arpa/inet.h>

#include "ns3/boolean.h"
#include "ns3/command-line.h"
#include "ns3/fd-net-device-helper.h"
#include "ns3/global-value.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

using namespace ns3;

int main(int argc, char* argv[]) {
    uint16_t port = 9000;
    bool checksums = true;
    CommandLine command;
    command.AddValue("port", "of the udp: endpoint on loopback", port);
    command.AddValue("checksums", "whether to compute them", checksums);
    command.Parse(argc, argv);
    GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::RealtimeSimulatorImpl"));
    GlobalValue::Bind("ChecksumEnabled", BooleanValue(checksums));

    int fd = socket(AF_INET, SOCK_DGRAM, 0);
    sockaddr_in link{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}};
    // An empty datagram tells the link where this node is.
    if (connect(fd, reinterpret_cast<sockaddr*>(&link), sizeof link) != 0 || send(fd, "", 0, 0) != 0) {
        return 1;
    }

    Ptr<Node> node = CreateObject<Node>();
    NetDeviceContainer device = FdNetDeviceHelper().Install(node);
    DynamicCast<FdNetDevice>(device.Get(0))->SetFileDescriptor(fd);
    InternetStackHelper().Install(node);
    Ipv4AddressHelper("192.0.2.0", "255.255.255.0", "0.0.0.2").Assign(device);
    Simulator::ScheduleNow([] { std::cout << "running" << std::endl; });
    Simulator::Stop(Seconds(60));
    Simulator::Run();
    Simulator::Destroy();
}
