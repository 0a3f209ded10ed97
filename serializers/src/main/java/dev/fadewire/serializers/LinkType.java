package dev.fadewire.serializers;

/** The numbers by which pcap and pcapng say what a frame starts with. */
public final class LinkType {
    public static final int ETHERNET = 1;
    public static final int RAW_IP = 101;
    public static final int DOT11 = 105;
    public static final int LINUX_COOKED = 113;
    public static final int RADIOTAP = 127;
    public static final int PPI = 192;
    public static final int IPV4 = 228;
    public static final int IPV6 = 229;
    public static final int LINUX_COOKED_V2 = 276;

    /** What Linux and OpenBSD wrote for raw IP before the numbers were agreed. */
    private static final int OLD_RAW_IP = 12;

    private static final int OLD_OPENBSD_RAW_IP = 14;

    private LinkType() {}

    /** Whether frames of this type start with an IP header. */
    public static boolean isRawIp(int linkType) {
        return switch (linkType) {
            case RAW_IP, IPV4, IPV6, OLD_RAW_IP, OLD_OPENBSD_RAW_IP -> true;
            default -> false;
        };
    }

    /** Whether frames of this type start with a Linux cooked header of either version. */
    public static boolean isLinuxCooked(int linkType) {
        return linkType == LINUX_COOKED || linkType == LINUX_COOKED_V2;
    }
}
