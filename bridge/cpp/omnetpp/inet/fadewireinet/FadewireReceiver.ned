package fadewireinet;

import inet.physicallayer.wireless.ieee80211.packetlevel.Ieee80211DimensionalReceiver;
import inet.physicallayer.wireless.ieee80211.packetlevel.Ieee80211ScalarReceiver;

//
// The receiver of an Ieee80211ScalarRadio, whose frames get their fates from Fadewire, with a channel for each directed
// pair of radios. INET's own chance of success is passed on.
//
// <pre>
// scheduler-class = fadewire::FadewireScheduler
// fadewire-options = "--channel loss:p=20% --bpa erf"
// **.radio.receiver.typename = "FadewireScalarReceiver"
// </pre>
//
module FadewireScalarReceiver extends Ieee80211ScalarReceiver
{
    parameters:
        string station = default("");  // its name in Fadewire, or else the path of its interface
        string options = default("");  // flags for the frames that its radio sends
        @class(FadewireScalarReceiver);
}

//
// The same for an Ieee80211DimensionalRadio.
//
module FadewireDimensionalReceiver extends Ieee80211DimensionalReceiver
{
    parameters:
        string station = default("");
        string options = default("");
        @class(FadewireDimensionalReceiver);
}
