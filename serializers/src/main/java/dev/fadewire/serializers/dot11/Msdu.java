package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.Snap;
import dev.fadewire.serializers.internal.ip.Encapsulation;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What a data frame carries from one station to another, and its translation to and from Ethernet by IEEE 802.1H.
 *
 * @param llc an LLC header and its payload
 */
public record Msdu(MacAddress destination, MacAddress source, ByteBuffer llc) {
    public Msdu {
        llc = llc.slice();
    }

    /**
     * An Ethernet II frame gets a SNAP header, and a VLAN tag stays behind that. An 802.3 frame has its LLC header
     * already, and loses its padding.
     */
    public static Msdu of(EthernetFrame frame) {
        ByteBuffer ethernet = ByteBuffer.wrap(frame.toBytes());
        ByteBuffer llc = ByteBuffer.allocate(Encapsulation.bodyBytes(ethernet, ethernet.limit()));
        Encapsulation.writeBody(ethernet, ethernet.limit(), llc);
        return new Msdu(frame.destination(), frame.source(), llc.flip());
    }

    @Override
    public ByteBuffer llc() {
        return llc.duplicate();
    }

    /** The EtherType in the SNAP header, if there is one. */
    public OptionalInt etherType() {
        return Snap.find(llc).map(Snap::etherType).orElse(OptionalInt.empty());
    }

    /** Ethernet II where the SNAP header stands for an EtherType, and 802.3 otherwise. */
    public EthernetFrame toEthernet() throws FormatException {
        Optional<Snap> snap = Snap.find(llc).filter(Snap::standsForEthernetII);
        if (snap.isPresent()) {
            return EthernetFrame.parse(
                    destination, source, snap.get().protocol(), snap.get().payload());
        }
        if (llc.limit() > EthernetFrame.LONGEST_802_3_PAYLOAD) {
            throw new FormatException("an LLC payload of " + llc.limit() + " bytes does not fit an 802.3 frame");
        }
        return new EthernetFrame(destination, source, List.of(), llc.limit(), llc);
    }
}
