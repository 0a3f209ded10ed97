#ifndef FADEWIRE_AODV_FEEDBACK_H
#define FADEWIRE_AODV_FEEDBACK_H

#include "ns3/mac48-address.h"
#include "ns3/net-device.h"

namespace ns3 {

/**
 * Lets AODV hear of the frames that a device has given up. AODV listens only to the trace source DroppedMpdu of a
 * WifiNetDevice's MAC, so an empty one is aggregated to the device. Wi-Fi's helpers would stumble over that, so it is
 * done only on a node that has AODV.
 *
 * Returns what to call with such a frame and its receiver, or a null callback.
 */
Callback<void, Ptr<const Packet>, Mac48Address> FadewireOfferAodvFeedback(Ptr<NetDevice> device);

}  // namespace ns3

#endif
