#include "fadewire-aodv-feedback.h"

#include "ns3/adhoc-wifi-mac.h"
#include "ns3/node.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"

namespace ns3 {
namespace {

/** Its TypeId descends from Object's, so that it has none of a real MAC's attributes, and its own trace source. */
class FeedbackMac : public AdhocWifiMac {
  public:
    static TypeId GetTypeId() {
        static TypeId id =
            TypeId("ns3::FadewireFeedbackMac")
                .SetParent<Object>()
                .SetGroupName("Fadewire")
                .AddTraceSource("DroppedMpdu", "Fadewire's MAC has given a frame up.",
                                MakeTraceSourceAccessor(&FeedbackMac::m_dropped), "ns3::WifiMac::DroppedMpduCallback");
        return id;
    }

    void GiveUp(Ptr<const Packet> frame, Mac48Address receiver) {
        WifiMacHeader header(WIFI_MAC_DATA);
        header.SetAddr1(receiver);
        m_dropped(WIFI_MAC_DROP_REACHED_RETRY_LIMIT, Create<WifiMpdu>(frame, header));
    }

  private:
    void NotifyConstructionCompleted() override {}  // a real MAC sets its queues up here

    TracedCallback<WifiMacDropReason, Ptr<const WifiMpdu>> m_dropped;
};

}  // namespace

Callback<void, Ptr<const Packet>, Mac48Address> FadewireOfferAodvFeedback(Ptr<NetDevice> device) {
    TypeId aodv;
    if (!device->GetNode() || !TypeId::LookupByNameFailSafe("ns3::aodv::RoutingProtocol", &aodv) ||
        !device->GetNode()->GetObject<Object>(aodv)) {
        return {};
    }
    Ptr<FeedbackMac> mac = CreateObject<FeedbackMac>();
    Ptr<WifiNetDevice> wifi = CreateObject<WifiNetDevice>();
    wifi->SetMac(mac);
    device->AggregateObject(wifi);
    return MakeCallback(&FeedbackMac::GiveUp, mac);
}

}  // namespace ns3
