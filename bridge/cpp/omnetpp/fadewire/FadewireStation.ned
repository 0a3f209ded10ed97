package fadewire;

//
// One end of a Fadewire link, or one station on its shared air. A fadewire::RawFrame that comes in goes to Fadewire at
// once, and one that Fadewire delivers goes out. The queue, the rate, the delay and the channel are Fadewire's. The
// simulation needs lines such as these:
//
// <pre>
// scheduler-class = fadewire::FadewireScheduler
// fadewire-options = "--rate 10mbit --channel loss:p=10%"
// </pre>
//
simple FadewireStation
{
    parameters:
        string station = default("");  // its name in Fadewire, or else its path; "fadewire link" has "a" and "b"
        string frames @enum("ethernet", "dot11", "radiotap") = default("ethernet");  // what the bytes start with
        string options = default("");  // flags for the frames that it sends, such as "--position 10,0 --rate 6mbit"
        string macAddress = default("");  // on shared air, so that frames find it before it has sent any
        @display("i=block/rxtx");
    gates:
        input in;
        output out;
        output airEvents @loose;  // connect it to get a fadewire::AirEvent for the carrier and for each own transmission
}
