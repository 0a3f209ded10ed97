package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.Attachment;
import dev.fadewire.bridge.internal.device.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The offloads whose super-frames the kernel cannot hand to a packet socket. It drops each, and does not say which it was. */
final class Offloads {
    private Offloads() {}

    /** Names them, with the command that switches them off. It closes the attachment. */
    static String explainUndescribed(Optional<Attachment> attachment) {
        // SCTP's never can be described, and UDP's from Linux 6.2.
        boolean mayBeUdp = System.getProperty("os.version", "").matches("([1-5]\\.|6\\.[01]\\b).*");
        boolean mayBeSctp = !mayBeUdp || Files.exists(Path.of("/proc/net/sctp"));
        String kinds = mayBeUdp && mayBeSctp
                ? "UDP segmentation or SCTP's"
                : mayBeUdp ? "UDP segmentation" : "SCTP segmentation";
        String features = (mayBeUdp ? " tx-udp-segmentation off" : "") + (mayBeSctp ? " tx-sctp-segmentation off" : "");
        String command = "ethtool -K DEVICE" + features;
        try (Topology topology = new Topology()) {
            Optional<Topology.Node> own = attachment.isPresent() ? topology.find(attachment.get()) : Optional.empty();
            if (own.isPresent() && !own.get().device().isVeth()) {
                command = own.get().command("ethtool -K " + own.get().device().name() + " gro off");
            }
            Optional<Topology.Node> peer = own.flatMap(topology::peerOf);
            if (peer.isPresent()) {
                command = peer.get().command("ethtool -K " + peer.get().device().name() + features);
            }
        } catch (IOException unknownDevice) {
            // The command stands with a placeholder.
        }
        return "it is a super-frame of " + kinds
                + ", which this kernel cannot describe. Switch that off where it is made: " + command;
    }
}
