package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.Attachment;
import dev.fadewire.bridge.internal.device.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Explains the loss of GSO frames that a virtio-net header cannot describe. The kernel drops those on their way to a
 * packet socket, and does not say which offload made them.
 */
final class Offloads {
    private Offloads() {}

    /** Returns a message with the likely offloads and the command that switches them off. Closes the attachment. */
    static String explainUndescribed(Optional<Attachment> attachment) {
        // The header can never describe SCTP segmentation, and describes UDP segmentation only from Linux 6.2.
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
            // The command keeps its placeholder for the device.
        }
        return "it is a super-frame of " + kinds
                + ", which this kernel cannot describe to a packet socket. Switch that offload off where it is made: "
                + command;
    }
}
