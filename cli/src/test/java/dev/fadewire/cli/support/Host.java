package dev.fadewire.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A network namespace of the test's own. */
public final class Host implements AutoCloseable {
    private static final AtomicInteger NUMBERS = new AtomicInteger();

    private final String name = "fwtest" + ProcessHandle.current().pid() + "-" + NUMBERS.incrementAndGet();

    public Host() {
        Needs.root();
        Shell.run("ip", "netns", "add", name).ok();
    }

    /** Silences the frames that IPv6 sends by itself, for a test that counts frames. */
    public Host withoutIpv6() {
        run("sh", "-c", "echo 1 >/proc/sys/net/ipv6/conf/default/disable_ipv6").ok();
        return this;
    }

    public List<String> exec() {
        return List.of("ip", "netns", "exec", name);
    }

    public Shell.Result run(Object... command) {
        return Shell.run(exec(), Arrays.asList(command));
    }

    public String ip(String arguments) {
        return Shell.run("ip", "-n", name, Shell.words(arguments)).ok();
    }

    /** A veth between this host and another, or itself, with both ends up. */
    public void cable(String own, Host other, String others) {
        ip("link add " + own + " up type veth peer name " + others + " netns " + other);
        other.ip("link set " + others + " up");
    }

    /** Makes the bridge if need be, and adds ports to it. */
    public void bridge(String bridge, String... ports) {
        run(Shell.words("ip link add " + bridge + " up type bridge mcast_snooping 0"));
        Stream.of(ports).forEach(port -> ip("link set " + port + " master " + bridge));
    }

    /** Sends one frame so many times, as fast as it can. */
    public void send(String device, byte[] frame, int times, Path directory) throws IOException {
        Path file = Frames.backToBack(directory, "frames", Collections.nCopies(times, frame));
        run("socat", "-u", "-b", frame.length, "OPEN:" + file, "INTERFACE:" + device)
                .ok();
    }

    /** Sends random bytes over TCP, and checks that they arrive intact. */
    public void transferTo(Host b, String address, int length, Path directory) throws IOException {
        byte[] bytes = new byte[length];
        new Random(1).nextBytes(bytes);
        Path sent = Files.write(directory.resolve("sent"), bytes);
        Path received = directory.resolve("received");
        try (Running server = Running.start(
                b.exec(),
                Shell.words("socat -d -d -u " + (address.contains(":") ? "TCP6" : "TCP4") + "-LISTEN:5001,reuseaddr"),
                "CREATE:" + received)) {
            server.awaitText("listening");
            run("socat", "-u", "-b", "262144", "OPEN:" + sent, "TCP:" + address + ":5001")
                    .ok();
            server.await().ok();
        }
        assertThat(Files.mismatch(sent, received)).isEqualTo(-1);
    }

    /** A counter of an interface, such as tx_packets. */
    public long statistic(String device, String counter) {
        return Long.parseLong(run("cat", "/sys/class/net/" + device + "/statistics/" + counter)
                .ok()
                .strip());
    }

    @Override
    public void close() {
        Shell.run("ip", "netns", "delete", name).ok();
    }

    @Override
    public String toString() {
        return name;
    }
}
