#ifndef FADEWIRE_CHANNEL_H
#define FADEWIRE_CHANNEL_H

#include "ns3/channel.h"
#include "ns3/net-device.h"

namespace ns3 {

/** Says which devices are on one Fadewire link or on its shared air, for ns-3's helpers. No frame passes through it. */
class FadewireChannel : public Channel {
  public:
    static TypeId GetTypeId() {
        static TypeId id = TypeId("ns3::FadewireChannel")
                               .SetParent<Channel>()
                               .SetGroupName("Fadewire")
                               .AddConstructor<FadewireChannel>();
        return id;
    }

    void Add(Ptr<NetDevice> device) { m_devices.push_back(device); }

    std::size_t GetNDevices() const override { return m_devices.size(); }

    Ptr<NetDevice> GetDevice(std::size_t index) const override {
        return index < m_devices.size() ? m_devices[index] : nullptr;
    }

  private:
    void DoDispose() override {
        m_devices.clear();
        Channel::DoDispose();
    }

    std::vector<Ptr<NetDevice>> m_devices;
};

}  // namespace ns3

#endif
