#include "fadewire-helper.h"

#include "ns3/abort.h"
#include "ns3/hash.h"
#include "ns3/wifi-net-device.h"

namespace ns3 {
namespace {

// Mac48Address::Allocate would give the first devices of two simulations the same address.
Mac48Address AddressOf(const std::string& station) {
    uint32_t hash = Hash32(station);
    uint8_t bytes[] = {0x02, 0xfa, uint8_t(hash >> 24), uint8_t(hash >> 16), uint8_t(hash >> 8), uint8_t(hash)};
    Mac48Address address;
    address.CopyFrom(bytes);
    return address;
}

}  // namespace

FadewireHelper::FadewireHelper(const std::string& address, fadewire::Clock clock)
    : m_connection(Create<FadewireConnection>(address, clock)) {
    m_connection->Start();
}

NetDeviceContainer FadewireHelper::Install(Ptr<Node> node, const std::string& station) {
    Ptr<FadewireNetDevice> device = CreateObject<FadewireNetDevice>();
    device->SetAddress(AddressOf(station));
    node->AddDevice(device);
    device->Attach(m_connection, station);
    return NetDeviceContainer(device);
}

Ptr<FadewireErrorModel> FadewireHelper::InstallErrorModel(Ptr<NetDevice> wifiDevice, const std::string& station) {
    Ptr<WifiNetDevice> wifi = DynamicCast<WifiNetDevice>(wifiDevice);
    NS_ABORT_MSG_IF(!wifi, "Fadewire: InstallErrorModel needs a WifiNetDevice");
    Ptr<FadewireErrorModel> model = CreateObject<FadewireErrorModel>();
    model->Attach(m_connection, station, wifi->GetNode(), wifi->GetPhy());
    return model;
}

void FadewireHelper::FollowMobility(Time interval) {
    m_connection->FollowMobility(interval);
}

}  // namespace ns3
