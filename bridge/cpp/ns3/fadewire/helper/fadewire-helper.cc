#include "fadewire-helper.h"

#include <algorithm>

#include "ns3/fadewire-failure.h"
#include "ns3/hash.h"
#include "ns3/names.h"
#include "ns3/wifi-mac.h"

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

// In a scenario, the ends of the link "up" are "up.a" and "up.b".
std::string LinkOf(const std::string& station) {
    std::size_t dot = station.rfind('.');
    return dot == std::string::npos ? "" : station.substr(0, dot);
}

bool CanNameStation(const std::string& name) {
    return !name.empty() && name.size() <= 50 && std::all_of(name.begin(), name.end(), [](unsigned char letter) {
        return letter < 128 && (std::isalnum(letter) || std::strchr("_.-[]", letter));
    });
}

Ptr<WifiNetDevice> AsUnusedWifi(Ptr<NetDevice> device) {
    Ptr<WifiNetDevice> wifi = DynamicCast<WifiNetDevice>(device);
    FadewireRequire(wifi && wifi->GetNPhys() > 0 && wifi->GetMac(),
                    "InstallErrorModel needs a WifiNetDevice, as WifiHelper installs it");
    FadewireRequire(!wifi->GetObject<FadewireStation>(),
                    "this WifiNetDevice has an error model from Fadewire already; install it once");
    return wifi;
}

}  // namespace

FadewireHelper::FadewireHelper() : FadewireHelper("") {}

FadewireHelper::FadewireHelper(const std::string& address, fadewire::Clock clock)
    : m_connection(Create<FadewireConnection>(address, clock)), m_fates(Create<FadewireWifiFates>(m_connection)) {
    m_connection->Start();
}

void FadewireHelper::Set(const std::string& key, const std::string& value) {
    m_connection->Set(nullptr, nullptr, key, value);
}

void FadewireHelper::Set(Ptr<Object> sender, const std::string& key, const std::string& value) {
    FadewireRequire(sender != nullptr, "Set was given a null sender");
    m_connection->Set(sender, nullptr, key, value);
}

void FadewireHelper::Set(Ptr<Object> sender, Ptr<Object> receiver, const std::string& key, const std::string& value) {
    FadewireRequire(sender && receiver, "Set was given a null sender or receiver");
    m_connection->Set(sender, receiver, key, value);
}

void FadewireHelper::MixSeed() {
    m_connection->MixSeed();
}

NetDeviceContainer FadewireHelper::Install(const NodeContainer& nodes) {
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node) {
        devices.Add(InstallDevice(*node, NameFor(*node), true));
    }
    return devices;
}

NetDeviceContainer FadewireHelper::Install(Ptr<Node> node, const std::string& station) {
    return NetDeviceContainer(InstallDevice(node, station, false));
}

Ptr<FadewireRadio> FadewireHelper::InstallRadio(Ptr<Node> node, const std::string& station) {
    Ptr<FadewireRadio> radio = CreateObject<FadewireRadio>();
    radio->Attach(m_connection, node, station.empty() ? NameFor(node) : station);
    return radio;
}

void FadewireHelper::InstallErrorModel(const NetDeviceContainer& wifiDevices) {
    for (auto device = wifiDevices.Begin(); device != wifiDevices.End(); ++device) {
        Ptr<WifiNetDevice> wifi = AsUnusedWifi(*device);
        for (uint8_t link = 0; link < wifi->GetNPhys(); link++) {
            m_fates->Add(wifi, link, NameFor(wifi->GetNode()));
        }
    }
}

Ptr<FadewireErrorModel> FadewireHelper::InstallErrorModel(Ptr<NetDevice> wifiDevice, const std::string& station) {
    Ptr<WifiNetDevice> wifi = AsUnusedWifi(wifiDevice);
    Ptr<FadewireErrorModel> model = CreateObject<FadewireErrorModel>();
    model->Attach(m_connection, station, wifi->GetNode(), wifi->GetPhy());
    return model;
}

void FadewireHelper::FollowMobility(Time interval) {
    m_connection->FollowMobility(interval);
}

fadewire::Counters FadewireHelper::GetCounters(Ptr<Object> sender) const {
    std::vector<fadewire::Counters> counters = m_connection->GetCounters();
    fadewire::Counters sum;
    bool isStation = !sender;
    for (std::size_t number = 0; number < counters.size(); number++) {
        if (!sender || GetStations()[number]->IsNamedBy(sender)) {
            isStation = true;
            for (const auto& [name, value] : counters[number]) {
                sum[name] = name == "seed" ? value : sum[name] + value;
            }
        }
    }
    FadewireRequire(isStation, "GetCounters was given a device or node that is no station");
    return sum;
}

Ptr<FadewireNetDevice> FadewireHelper::InstallDevice(Ptr<Node> node, const std::string& station, bool needsAir) {
    FadewireRequire(node != nullptr, "Install was given a null node");
    Ptr<FadewireNetDevice> device = CreateObject<FadewireNetDevice>();
    device->SetAddress(needsAir && m_connection->HasOwnFadewire() ? Mac48Address::Allocate() : AddressOf(station));
    Ptr<FadewireChannel>& channel = m_channels[needsAir ? "" : LinkOf(station)];
    if (!channel) {
        channel = CreateObject<FadewireChannel>();
    }
    device->SetChannel(channel);
    node->AddDevice(device);
    device->Attach(m_connection, station, needsAir);
    return device;
}

// A node's further stations are node3-2, node3-3 and so on.
std::string FadewireHelper::NameFor(Ptr<Node> node) const {
    FadewireRequire(node != nullptr, "a station needs a node");
    std::string name = Names::FindName(node);
    if (!CanNameStation(name)) {
        name = "node" + std::to_string(node->GetId());
    }
    auto earlier = std::count_if(GetStations().begin(), GetStations().end(),
                                 [&](const auto& station) { return station->GetNode() == node; });
    return earlier == 0 ? name : name + "-" + std::to_string(earlier + 1);
}

void FadewireHelper::EnablePcapInternal(std::string prefix, Ptr<NetDevice> device, bool isPromiscuous,
                                        bool isFileName) {
    if (Ptr<FadewireNetDevice> ours = DynamicCast<FadewireNetDevice>(device)) {
        PcapHelper pcap;
        Ptr<PcapFileWrapper> file = pcap.CreateFile(isFileName ? prefix : pcap.GetFilenameFromDevice(prefix, device),
                                                    std::ios::out, PcapHelper::DLT_EN10MB);
        pcap.HookDefaultSink<FadewireNetDevice>(ours, isPromiscuous ? "PromiscSniffer" : "Sniffer", file);
    }
}

}  // namespace ns3
