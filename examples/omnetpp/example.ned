import fadewire.FadewireStation;

// A very small IPv4 host. It answers ARP and echoes UDP, and if it has a peer, it sends datagrams to that.
simple EchoHost
{
    parameters:
        int number;  // it is 192.0.2.NUMBER
        int peer = default(0);
        double interval @unit(s) = default(10ms);
        int count = default(1000);
    gates:
        input in;
        output out;
}

module Node
{
    parameters:
        string station;
    submodules:
        host: EchoHost;
        radio: FadewireStation {
            station = parent.station;
        }
    connections:
        host.out --> radio.in;
        host.in <-- radio.out;
}

// Node a, and unless another simulator plays it, node b.
network Pair
{
    parameters:
        bool hasB = default(true);
    submodules:
        a: Node {
            station = "a";
            host.number = 1;
            host.peer = 2;
        }
        b: Node if hasB {
            station = "b";
            host.number = 2;
        }
}
