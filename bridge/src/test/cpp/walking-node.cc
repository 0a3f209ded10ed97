// Node b walks away from node a at 10 m/s, and prints how far it was when it last heard a's frames.
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/fadewire-helper.h"
#include "ns3/simulator.h"

using namespace ns3;

int main(int, char* argv[]) {
    Ptr<Node> walker = CreateObject<Node>();
    Ptr<ConstantVelocityMobilityModel> walk = CreateObject<ConstantVelocityMobilityModel>();
    walk->SetVelocity({10, 0, 0});
    walker->AggregateObject(walk);

    FadewireHelper fadewire(argv[1], fadewire::Clock::kLockstep);
    fadewire.FollowMobility();
    Ptr<NetDevice> sender = fadewire.Install(CreateObject<Node>(), "a").Get(0);
    double metres = 0;
    fadewire.Install(walker, "b")
        .Get(0)
        ->SetReceiveCallback([&](Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&) {
            metres = walk->GetPosition().x;
            return true;
        });
    for (int i = 0; i < 200; i++) {
        Simulator::Schedule(MilliSeconds(100 * i),
                            [=] { sender->Send(Create<Packet>(964), sender->GetBroadcast(), 0x88b5); });
    }
    Simulator::Stop(Seconds(20));
    Simulator::Run();
    Simulator::Destroy();
    std::cout << metres << std::endl;
}
