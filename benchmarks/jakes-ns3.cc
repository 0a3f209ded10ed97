// Prints the nanoseconds that ns-3 takes for the fate of a frame at HT MCS 7, by its Jakes fading and its default error
// model.
#include <chrono>
#include <iostream>

#include "ns3/constant-position-mobility-model.h"
#include "ns3/core-module.h"
#include "ns3/jakes-propagation-loss-model.h"
#include "ns3/wifi-module.h"

using namespace ns3;

int main() {
    constexpr int kFrames = 500000;
    Config::SetDefault("ns3::JakesProcess::DopplerFrequencyHz", DoubleValue(24.2));
    auto fading = CreateObject<JakesPropagationLossModel>();
    auto errors = CreateObject<TableBasedErrorRateModel>();
    auto random = CreateObject<UniformRandomVariable>();
    auto from = CreateObject<ConstantPositionMobilityModel>();
    auto to = CreateObject<ConstantPositionMobilityModel>();
    WifiTxVector vector;
    vector.SetMode(HtPhy::GetHtMcs7());
    vector.SetChannelWidth(20);

    // The fading reads the simulator's clock, so each frame is an event. Only the work within them is timed.
    long arrived = 0;
    std::chrono::steady_clock::duration spent{};
    std::chrono::steady_clock::duration timing{};
    for (int i = 0; i < kFrames; i++) {
        Simulator::Schedule(MicroSeconds(228L * i), [&] {
            auto before = std::chrono::steady_clock::now();
            auto start = std::chrono::steady_clock::now();
            double snr = DbToRatio(fading->CalcRxPower(29, from, to));
            arrived += random->GetValue() < errors->GetChunkSuccessRate(vector.GetMode(), vector, snr, 8 * 1536);
            spent += std::chrono::steady_clock::now() - start;
            timing += start - before;
        });
    }
    Simulator::Run();
    std::cout << std::chrono::duration<double, std::nano>(spent - timing).count() / kFrames << std::endl;
    return arrived == 0;
}
