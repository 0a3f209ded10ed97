// Three radios in a row, 300 m apart. The first sends 100 bytes at 1 ms, and each prints what it is told. With an
// argument, it sends at VHT MCS 0 with two streams.
#include "ns3/double.h"
#include "ns3/fadewire-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"

using namespace ns3;

static void Say(const std::string& what) {
    std::cout << Simulator::Now().GetNanoSeconds() << " node" << Simulator::GetContext() << " " << what << std::endl;
}

int main(int argc, char*[]) {
    NodeContainer nodes(3);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(299.792458));
    mobility.Install(nodes);

    FadewireHelper fadewire;
    std::vector<Ptr<FadewireRadio>> radios;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node) {
        Ptr<FadewireRadio> radio = radios.emplace_back(fadewire.InstallRadio(*node));
        radio->SetCarrierCallback([](bool isBusy) { Say(isBusy ? "busy" : "idle"); });
        radio->SetTxEndCallback([](Ptr<const Packet> frame) { Say("sent " + std::to_string(frame->GetSize())); });
        radio->SetReceiveCallback([](Ptr<Packet> frame, const fadewire::Radio& reception) {
            Say("received " + std::to_string(frame->GetSize()) + " at " + std::to_string(reception.powerDbm) +
                (reception.mcs.streams > 1 ? " in " + std::to_string(reception.mcs.widthMhz) + " MHz over " +
                                                 std::to_string(reception.noiseDbm)
                                           : ""));
        });
    }
    Simulator::Schedule(MilliSeconds(1), [&] {
        uint8_t broadcast[100] = {0x08, 0, 0, 0, 255, 255, 255, 255, 255, 255, 2, 0, 0, 0, 0, 1};
        fadewire::Radio radio;
        radio.rateKbit = 6000;
        if (argc > 1) {
            radio.mcs = {fadewire::Mcs::Format::kVht, 0, 2, 40};
        }
        radios[0]->Send(Create<Packet>(broadcast, sizeof broadcast), radio);
    });
    Simulator::Run();
    Simulator::Destroy();
}
