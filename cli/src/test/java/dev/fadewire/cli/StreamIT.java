package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.InProcess;
import dev.fadewire.cli.support.Peer;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Talker;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.queue.DropReason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamIT {
    @TempDir
    Path directory;

    @Test
    void anIpv4AddressListensOnIpv4Alone() {
        try (Host host = new Host();
                Running link = Running.start(
                                host.exec(),
                                "env",
                                "FADEWIRE_TOKEN=t",
                                Shell.LAUNCHER,
                                Shell.words("link stream:0.0.0.0:5000 sim:0.0.0.0:5001 --capture tcp:0.0.0.0:5002"))
                        .awaitText("ready")) {
            assertThat(link.err()).contains("stream:0.0.0.0:5000");
            assertThat(host.run("ss", "-Hltn4").ok()).contains("0.0.0.0:5000", "0.0.0.0:5001", "0.0.0.0:5002");
            assertThat(host.run("ss", "-Hltn6").ok()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void twoProcessesCarryALinkBetweenThemAndFindEachOtherAgain(boolean unixWithoutNativeCode) throws IOException {
        String address =
                unixWithoutNativeCode ? directory.resolve("link.sock").toString() : Integer.toString(Peer.freePort());
        List<String> launcher = List.of(
                "env", "FADEWIRE_JAVA_OPTS=" + (unixWithoutNativeCode ? "-Dos.name=Other" : ""), Shell.LAUNCHER);
        try (Peer near = new Peer();
                Running client = Running.start(launcher, "link", near.endpoint(), "stream:" + address + ",connect")
                        .awaitText("ready")) {
            assertThat(client.err()).contains("cannot connect", "keeps trying");
            near.aimAt(client, 0);
            for (int life = 0; life < 2; life++) { // the first ends by SIGKILL, and leaves its socket file
                try (Peer far = new Peer();
                        Running server = Running.fadewire("link", "stream:" + address, far.endpoint())) {
                    far.aimAt(server, 0);
                    Shell.await("the connection", () -> near.reaches(far, Frames.numbered(1, 1514)));

                    far.send(Frames.numbered(2, 60_000));
                    assertThat(near.receive()).isEqualTo(Frames.numbered(2, 60_000));
                }
            }
            client.stop().ok();
        }
    }

    @Test
    void takesFramesHoweverTheyAreCutAndOutlivesBadPeers() throws IOException {
        byte[] two = Frames.join(ByteBuffer.allocate(4).putInt(60).array(), Frames.numbered(1, 60));
        try (InProcess run = new InProcess(ClockMode.REAL_TIME, "", "stream:0", "stream:0");
                Talker far = new Talker(run.port(1))) {
            try (Talker oversize = new Talker(run.port(0))) {
                oversize.raw(new byte[] {0x7f, 0, 0, 0});
                run.awaitWarning("but the limit is");
            }
            try (Talker half = new Talker(run.port(0))) {
                half.raw(Arrays.copyOf(two, 30));
            }
            run.awaitWarning("in the middle of a message");

            try (Talker near = new Talker(run.port(0))) {
                for (byte each : Frames.join(two, two)) {
                    near.raw(new byte[] {each});
                }
                assertThat(List.of(far.nextMessage(), far.nextMessage())).containsOnly(Frames.numbered(1, 60));
                new Talker(run.port(0)).close();
                run.awaitWarning("turned away");
                near.message(new byte[0]).message(Frames.numbered(2, 69_632));
                assertThat(far.nextMessage()).isEqualTo(Frames.numbered(2, 69_632));
            }
            assertThat(run.emulation.stop().total(List.of(Direction.FORWARD)).lost(DropReason.MALFORMED))
                    .isOne();
        }
    }
}
