package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.InProcess;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Talker;
import dev.fadewire.cli.support.Tshark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two senders without carrier sense, and a sink that sends nothing but ACKs, all through version 1 of the protocol. */
class OwnMacIT {
    private static final int ROUNDS = 40;

    @TempDir
    Path directory;

    /** In the first rounds, or in none, the senders take turns. Later the second starts 40 us into the first's frame. */
    @ParameterizedTest
    @ValueSource(ints = {0, 5})
    void collisionsAreMarkedCountedAndPointedOut(int goodRounds) throws IOException {
        Path air = directory.resolve("air.pcapng");
        Path summary = directory.resolve("summary.json");
        Path scenario = Files.writeString(
                directory.resolve("air.yaml"),
                "clock: lockstep\nstations: {one: &s {endpoint: 'sim:0', position: '10,0'}, two: *s, sink: {endpoint: 'sim:0'}}");
        try (Running run = Running.fadewire("run", scenario, "--seed", "1", "--capture", air, "--summary", summary);
                Talker mac = new Talker(InProcess.portIn(run.err(), 0))
                        .raw80211()
                        .hello(1, 0, "mac", "", 0, "one", "two", "sink")) {
            mac.expect(Talker.WELCOME);
            for (int round = 0; round < ROUNDS; round++) {
                for (int sender = 0; sender < 2; sender++) {
                    long startNanos =
                            1_000_000 + 4_000_000L * round + sender * (round < goodRounds ? 2_000_000L : 40_000);
                    sendAt(mac, startNanos, sender, data(sender, round));
                    if (round < goodRounds) { // 204 bytes take 98 us
                        sendAt(mac, startNanos + 108_000, 2, new byte[] {
                            (byte) 0xd4, 0, 0, 0, 2, 0, 0, 0, 0, (byte) sender
                        });
                    }
                }
            }
            sendAt(mac, 1_000_000_000, 0, null);
            mac.say(Talker.END, "").expect(Talker.END);
            run.await().ok();
        }
        int collided = 2 * (ROUNDS - goodRounds);

        assertThat(Tshark.count(air, "frame.comment contains \"collision\" && radiotap.flags.badfcs == 1"))
                .isEqualTo(collided);
        assertThat(summary).content().containsPattern("\"collisions\" ?: ?" + collided + "\\b");
        assertThat(Shell.fadewire("check", air).err()).contains("keep starting inside each other's frames");
    }

    private static void sendAt(Talker mac, long nanos, int station, byte[] frame) throws IOException {
        Talker.Heard heard;
        do {
            mac.advance(nanos);
            do {
                heard = mac.next();
                assertThat(heard.type()).isIn(Talker.FRAME, Talker.CARRIER, Talker.GRANT);
            } while (heard.type() != Talker.GRANT);
        } while (heard.time() <= nanos);
        if (frame != null) {
            mac.onAir(Talker.FRAME, nanos, station, 0, 24_000, frame);
        }
    }

    private static byte[] data(int sender, int sequence) {
        return ByteBuffer.allocate(200)
                .put(new byte[] {8, 0, 44, 0, 2, 0, 0, 0, 0, 9, 2, 0, 0, 0, 0, (byte) sender, 2, 0, 0, 0, 0, 8})
                .putShort(Short.reverseBytes((short) (sequence << 4)))
                .putInt(sequence)
                .array();
    }
}
