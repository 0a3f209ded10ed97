import fadewire.FadewireStation;

// Before the stations are initialized, it places one, and sends a frame to that through the other.
simple Probe
{
    parameters:
        double metres = default(10);
        string mistake = default("");
    gates:
        input in;
        output out;
}

network Probed
{
    submodules:
        probe: Probe;
        near: FadewireStation;
        far: FadewireStation;
    connections allowunconnected:
        probe.out --> near.in;
        probe.in <-- far.out;
}
