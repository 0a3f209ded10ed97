import fadewire.FadewireStation;

// CSMA/CA with ACKs, retries and a doubling backoff. It always has a frame for its peer.
simple CsmaMac
{
    parameters:
        int number;  // from 1 to 255
        int peer;
        int payload @unit(B) = default(200B);
        bool carrierSense = default(true);
    gates:
        input in;
        input airEvents;
        output out;
}

module CsmaNode
{
    submodules:
        mac: CsmaMac;
        radio: FadewireStation {
            frames = "dot11";
        }
    connections:
        mac.out --> radio.in;
        mac.in <-- radio.out;
        mac.airEvents <-- radio.airEvents;
}

// Nodes in a row, 3 m apart. Each sends to the next, and the last to the first.
network Cell
{
    parameters:
        int nodes = default(3);
    submodules:
        node[nodes]: CsmaNode {
            mac.number = index + 1;
            mac.peer = (index + 1) % parent.nodes + 1;
            radio.options = default("--position " + string(3 * index) + ",0");
        }
}
