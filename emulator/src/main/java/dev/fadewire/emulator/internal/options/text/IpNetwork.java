package dev.fadewire.emulator.internal.options.text;

import dev.fadewire.emulator.internal.InputException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An IP address with the length of a prefix, as users write it. No name is ever looked up. */
public record IpNetwork(InetAddress address, int prefixLength) {
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)";
    private static final Pattern FORM =
            Pattern.compile("(" + OCTET + "(?:\\." + OCTET + "){3}|[\\p{XDigit}]*:[\\p{XDigit}:.]+)(?:/(\\d{1,3}))?");

    /** Without a prefix, it stands for the one address. */
    public static IpNetwork parse(String text) {
        Matcher form = FORM.matcher(text);
        try {
            if (form.matches()) {
                InetAddress address = InetAddress.getByName(form.group(1));
                int bits = 8 * address.getAddress().length;
                int prefixLength = form.group(2) == null ? bits : Integer.parseInt(form.group(2));
                if (prefixLength <= bits) {
                    return new IpNetwork(address, prefixLength);
                }
            }
        } catch (UnknownHostException malformedIpv6) {
            // It gets the same error as any other bad address.
        }
        throw new InputException("'" + text + "' is no IP address. Write it as in 10.0.0.1/24.");
    }

    /** As long as the address, with the bits of the prefix set. */
    public byte[] mask() {
        byte[] mask = new byte[address.getAddress().length];
        for (int bit = 0; bit < prefixLength; bit++) {
            mask[bit / 8] |= (byte) (0x80 >> (bit % 8));
        }
        return mask;
    }
}
