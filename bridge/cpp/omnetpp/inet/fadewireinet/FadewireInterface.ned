package fadewireinet;

import fadewire.FadewireStation;
import inet.linklayer.contract.IEthernetInterface;
import inet.networklayer.common.NetworkInterface;

//
// Turns INET's Ethernet packets into bytes, and back.
//
simple FadewireInetAdapter
{
    gates:
        input upperLayerIn;
        output upperLayerOut;
        input stationIn;
        output stationOut;
}

//
// An Ethernet interface of an INET node that is one end of a Fadewire link, or a station on its shared air.
//
module FadewireInterface extends NetworkInterface like IEthernetInterface
{
    parameters:
        string station = default("");  // these two are as in FadewireStation
        string options = default("");
        string interfaceTableModule;
        string protocol = default("ethernetmac");
        string address @mutable = default("auto");
        double bitrate @unit(bps) = default(nan bps);  // unused: the rate is Fadewire's
        int mtu @unit(B) = default(1500B);
        bool broadcast = default(true);
        bool multicast = default(true);
        @class(::inet::NetworkInterface);
    gates:
        input upperLayerIn;
        output upperLayerOut;
        input cutthroughIn @loose;
        output cutthroughOut @loose;
        inout phys @loose;
    submodules:
        adapter: FadewireInetAdapter;
        end: FadewireStation {
            station = parent.station;
            options = parent.options;
        }
    connections allowunconnected:
        upperLayerIn --> adapter.upperLayerIn;
        upperLayerOut <-- adapter.upperLayerOut;
        adapter.stationOut --> end.in;
        adapter.stationIn <-- end.out;
}
