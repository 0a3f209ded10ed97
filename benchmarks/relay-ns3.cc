// ns-3 in real time, forwarding between two FdNetDevices on the TAPs "left" and "right". Its argument is the loss.
#include "devices.h"
#include "ns3/core-module.h"
#include "ns3/fd-net-device-module.h"
#include "ns3/network-module.h"

using namespace ns3;

int main(int, char* argv[]) {
    GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::RealtimeSimulatorImpl"));
    double loss = std::stod(argv[1]);
    Ptr<UniformRandomVariable> random = CreateObject<UniformRandomVariable>();
    NetDeviceContainer devices = FdNetDeviceHelper().Install(NodeContainer(2));
    for (int side = 0; side < 2; side++) {
        Ptr<NetDevice> other = devices.Get(1 - side);
        DynamicCast<FdNetDevice>(devices.Get(side))->SetFileDescriptor(openTap(side == 0 ? "left" : "right", 0, 0));
        devices.Get(side)->SetPromiscReceiveCallback([=](Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t protocol,
                                                         const Address& from, const Address& to,
                                                         NetDevice::PacketType) {
            return random->GetValue() < loss || other->SendFrom(packet->Copy(), from, to, protocol);
        });
    }
    Simulator::Stop(Minutes(10));
    Simulator::Run();
}
