// Prints the nanoseconds that ns-3's NistErrorRateModel takes for the fate of a frame at a changing SNR.
#include <chrono>
#include <iostream>

#include "ns3/core-module.h"
#include "ns3/wifi-module.h"

using namespace ns3;

int main() {
    constexpr int kFrames = 3000000;
    Ptr<NistErrorRateModel> model = CreateObject<NistErrorRateModel>();
    Ptr<UniformRandomVariable> random = CreateObject<UniformRandomVariable>();
    WifiMode mode = ErpOfdmPhy::GetErpOfdmRate54Mbps();
    WifiTxVector vector;
    vector.SetMode(mode);
    vector.SetChannelWidth(20);
    std::vector<double> snrs;
    for (int i = 0; i < 1024; i++) {
        snrs.push_back(DbToRatio(random->GetValue(20, 26)));
    }
    long arrived = 0;
    auto start = std::chrono::steady_clock::now();
    for (int i = 0; i < kFrames; i++) {
        arrived += random->GetValue() < model->GetChunkSuccessRate(mode, vector, snrs[i % snrs.size()], 8 * 1536);
    }
    std::cout << std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count() / kFrames
              << std::endl;
    return arrived == 0;
}
