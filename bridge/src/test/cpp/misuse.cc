// Makes the mistake that it is given by name. Without one, it lists them.
#include "ns3/fadewire-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"

using namespace ns3;

int main(int argc, char* argv[]) {
    NodeContainer nodes(2);
    MobilityHelper().Install(nodes);
    FadewireHelper fadewire;
    auto send = [](Ptr<NetDevice> device) { device->Send(Create<Packet>(10), device->GetBroadcast(), 0x88b5); };
    const std::map<std::string, std::function<void()>> mistakes = {
        {"null-node", [&] { fadewire.Install(nullptr, "a"); }},
        {"null-radio-node", [&] { fadewire.InstallRadio(nullptr); }},
        {"null-wifi", [&] { fadewire.InstallErrorModel(Ptr<NetDevice>()); }},
        {"no-wifi", [&] { fadewire.InstallErrorModel(fadewire.Install(nodes)); }},
        {"bare-wifi", [&] { fadewire.InstallErrorModel(CreateObject<WifiNetDevice>(), "a"); }},
        {"bare-error-model", [&] { CreateObject<FadewireErrorModel>()->IsCorrupt(Create<Packet>(10)); }},
        {"bare-radio", [&] { CreateObject<FadewireRadio>()->Send(Create<Packet>(10)); }},
        {"null-packet", [&] { fadewire.InstallRadio(nodes.Get(0))->Send(nullptr); }},
        {"null-sender", [&] { fadewire.Set(nullptr, "rate", "6mbit"); }},
        {"two-helpers", [&] { FadewireHelper(); }},
        {"one-station", [&] { fadewire.Install(nodes.Get(0)); }},
        {"no-station", [&] { fadewire.Set("rate", "6mbit"); }},
        {"same-name", [&] { fadewire.Install(nodes.Get(0), "a"), fadewire.Install(nodes.Get(1), "a"); }},
        {"unknown-option", [&] { fadewire.Install(nodes), fadewire.Set("chanel", "loss:p=1%"); }},
        {"bad-value", [&] { fadewire.Install(nodes), fadewire.Set("channel", "loss:p=200%"); }},
        {"stranger", [&] { fadewire.Install(nodes), fadewire.Set(CreateObject<Node>(), "rate", "6mbit"); }},
        {"late-option", [&] { send(fadewire.Install(nodes).Get(0)), fadewire.Set("rate", "6mbit"); }},
        {"late-station",
         [&] { fadewire.Install(nodes), Simulator::Schedule(Seconds(1), [&] { fadewire.Install(nodes); }); }},
        {"after-destroy", [&] { Simulator::Destroy(), fadewire.Install(NodeContainer(2)); }},
        {"no-interval", [&] { fadewire.FollowMobility(Seconds(0)); }},
    };
    if (argc == 1) {
        for (const auto& mistake : mistakes) {
            std::cout << mistake.first << std::endl;
        }
        return 0;
    }
    mistakes.at(argv[1])();
    Simulator::Run();
    Simulator::Destroy();
}
