package dev.fadewire.bridge.internal.device;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import dev.fadewire.serializers.MacAddress;
import java.net.Inet6Address;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * How a TAP or a TUN is set up.
 *
 * @param mtu empty to leave it as it is, like {@code mac}
 */
public record TapOptions(boolean offload, List<InterfaceAddress> addresses, OptionalInt mtu, Optional<MacAddress> mac) {
    /** The most that a TAP allows. */
    static final int LARGEST_MTU = 65_521;

    private static final int SMALLEST_MTU = 68;
    private static final int SMALLEST_IPV6_MTU = 1280;

    static TapOptions of(boolean offload, List<InterfaceAddress> addresses) {
        return new TapOptions(offload, addresses, OptionalInt.empty(), Optional.empty());
    }

    /** Reads the keys {@code address}, {@code offload}, {@code mtu} and {@code mac}. */
    public static TapOptions parse(Spec spec) {
        List<InterfaceAddress> addresses = spec.all("address", Addresses::cidr);
        OptionalInt mtu = spec.get("mtu", text -> OptionalInt.of((int) Units.count(text, SMALLEST_MTU, LARGEST_MTU)))
                .orElse(OptionalInt.empty());
        if (isTooSmallForIpv6(mtu) && addresses.stream().anyMatch(own -> own.address() instanceof Inet6Address)) {
            throw new InputException("IPv6 needs an MTU of at least " + SMALLEST_IPV6_MTU
                    + ". Raise mtu, or leave the IPv6 address out.");
        }
        return new TapOptions(spec.flag("offload", true), addresses, mtu, spec.get("mac", TapOptions::macOf));
    }

    /** Whether the kernel takes IPv6 off an interface with this MTU. */
    static boolean isTooSmallForIpv6(OptionalInt mtu) {
        return mtu.orElse(SMALLEST_IPV6_MTU) < SMALLEST_IPV6_MTU;
    }

    private static MacAddress macOf(String text) {
        if (!text.matches("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}")) {
            throw new InputException("'" + text + "' is no MAC address. Write it as in 02:00:00:00:00:01.");
        }
        MacAddress mac = MacAddress.of(text.replace('-', ':'));
        if (mac.isGroup() || mac.bits() == 0) {
            throw new InputException("an interface cannot have " + mac + ", which is "
                    + (mac.isGroup() ? "a multicast address" : "all zeros") + ". Use one such as 02:00:00:00:00:01.");
        }
        return mac;
    }
}
