package fadewire;

//
// One end of a Fadewire link. A fadewire::RawFrame that comes in goes through the link at once, and one that the link
// delivers goes out. The queue, the rate, the delay and the channel are Fadewire's. The simulation needs these lines:
//
// <pre>
// scheduler-class = fadewire::FadewireScheduler
// fadewire-address = "9000"
// </pre>
//
simple FadewireStation
{
    parameters:
        string station;  // its name in Fadewire; the ends of "fadewire link" are "a" and "b"
        string frames @enum("ethernet", "dot11", "radiotap") = default("ethernet");  // what the bytes start with
        @display("i=block/rxtx");
    gates:
        input in;
        output out;
}
