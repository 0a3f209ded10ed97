package dev.fadewire.cli;

import static dev.fadewire.cli.support.Talker.CARRIER;
import static dev.fadewire.cli.support.Talker.END;
import static dev.fadewire.cli.support.Talker.FRAME;
import static dev.fadewire.cli.support.Talker.GRANT;
import static dev.fadewire.cli.support.Talker.NEVER;
import static dev.fadewire.cli.support.Talker.WELCOME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Talker;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameKind;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The details that docs/protocol.md promises to a client's author, seen from a socket. */
class ProtocolIT {
    private static final Pattern READY = Pattern.compile(
            "^ready sim:127\\.0\\.0\\.1:(\\d+),station=a <-> sim:127\\.0\\.0\\.1:(\\d+),station=b \\((.*)\\)$",
            Pattern.MULTILINE);

    /** 100 bytes, and 104 with the FCS. At 54 Mbit/s they take 20 + 4 * ceil((22 + 8 * 104) / 216) + 6 = 42 us. */
    private static final byte[] BROADCAST = data(MacAddress.BROADCAST, new byte[76]);

    @Test
    void theReadyLineIsOnStandardErrorAndNamesThePortThatWasTaken() throws IOException {
        try (Running link = lockstep("--delay 5ms");
                Talker talker = new Talker(port(link))) {
            Matcher ready = ready(link);

            assertThat(link.out()).isEmpty();
            assertThat(ready.group(2)).isEqualTo(ready.group(1));
            assertThat(ready.group(3)).isEqualTo("delay 5ms, seed 1");
            talker.hello(1, 0, "test", "", 0, "a", "b").expect(WELCOME);
        }
    }

    /** Light takes 1 us for the distance. The delay holds up the frame, but not the carrier. */
    @Test
    void theCarrierHasNoSensingDelayAndComesBeforeTheGrantThatCoversIt() throws IOException {
        try (Running link = lockstep("--mac dcf --delay 1ms");
                Talker talker = joinWithOwnMac(link)) {
            talker.move(0, 0, 299.792458).frame(0, 0, BROADCAST);

            assertThat(untilTheEnd(talker))
                    .containsExactly(
                            "busy at 1, 1000 ns",
                            "grant 1001",
                            "idle at 1, 43000 ns",
                            "grant 43001",
                            "frame at 1, 1043000 ns",
                            "grant 1043001");
        }
    }

    /** The second frame follows the first without a gap, which shows that a client can work out the end by itself. */
    @Test
    void aSenderHearsNothingOfItsOwnTransmissionWhichEndsAfterItsAirtime() throws IOException {
        try (Running link = lockstep("--mac dcf");
                Talker talker = joinWithOwnMac(link)) {
            talker.frame(0, 0, BROADCAST).frame(0, 0, BROADCAST);

            assertThat(untilTheEnd(talker))
                    .filteredOn(message -> !message.startsWith("grant"))
                    .containsExactly(
                            "busy at 1, 0 ns",
                            "idle at 1, 42000 ns",
                            "frame at 1, 42000 ns",
                            "busy at 1, 42000 ns",
                            "idle at 1, 84000 ns",
                            "frame at 1, 84000 ns");
        }
    }

    /** A frame arrives only if it enters the link before the move that takes the ends 100 km apart. */
    @Test
    void atEqualTimesMovesAndFramesGoByStationAndThenInTheOrderOfSending() throws IOException {
        byte[] frame = Frames.numbered(0, 100);
        try (Running link = lockstep("--channel dot11g:distance=1m");
                Talker talker = Talker.join(port(link), "test", "b", "a")) {
            int b = 0;
            int a = 1;
            talker.move(0, b, 100_000).frame(0, a, frame);
            assertThat(framesBefore(talker, 1_000_000))
                    .as("a's frame goes before b's move")
                    .isEqualTo(1);

            talker.move(1_000_000, b, 1);
            framesBefore(talker, 2_000_000);
            talker.frame(2_000_000, b, frame).move(2_000_000, a, 100_000);
            assertThat(framesBefore(talker, 3_000_000))
                    .as("a's move goes before b's frame")
                    .isZero();

            talker.frame(3_000_000, a, frame).move(3_000_000, a, 0);
            assertThat(framesBefore(talker, 4_000_000))
                    .as("a frame, then a move")
                    .isZero();

            talker.move(4_000_000, a, 100_000).frame(4_000_000, a, frame);
            assertThat(framesBefore(talker, 5_000_000))
                    .as("a move, then a frame")
                    .isZero();
        }
    }

    @Test
    void fadewiresEndIsItsLastMessageAndNeedsNoAnswer() throws IOException {
        try (Running link = lockstep("");
                Talker silent = Talker.join(port(link), "silent", "a");
                Talker polite = Talker.join(port(link), "polite", "b")) {
            silent.advance(NEVER);
            polite.advance(NEVER);

            assertThat(silent.expect(END).text()).isEmpty();
            assertThat(polite.expect(END).text()).isEmpty();
            polite.say(END, "");
            assertThatThrownBy(silent::next).isInstanceOf(EOFException.class);
            link.await().ok();
            assertThat(link.err()).doesNotContain("silent", "polite");
        }
    }

    @Test
    void convertedFramesCarryFadewiresBssidAndFramesWithAnotherAreTaken() throws IOException {
        byte[] ethernet = HexFormat.of().parseHex("02000000000a02000000000b88b5cafe");
        try (Running link = lockstep("--mac dcf");
                Talker raw = new Talker(port(link)).raw80211().hello(1, 0, "raw", "", 0, "a");
                Talker host = Talker.join(port(link), "host", "b")) {
            raw.expect(WELCOME);
            raw.frame(0, 0, data(MacAddress.BROADCAST, HexFormat.of().parseHex("aaaa0300000088b5beef")))
                    .advance(NEVER);
            host.advance(NEVER);

            Talker.Heard taken = host.expect(FRAME);
            assertThat(taken.frame()).endsWith(0x88, 0xb5, 0xbe, 0xef);
            host.expect(GRANT);
            host.frame(taken.time(), 0, ethernet).advance(NEVER);

            Talker.Heard heard = raw.next();
            for (; heard.type() != FRAME; heard = raw.next()) {
                if (heard.type() == GRANT) {
                    raw.advance(NEVER);
                }
            }
            assertThat(heard.frame()).as("data, with neither To DS nor From DS").startsWith(0x08, 0x00);
            assertThat(HexFormat.of().formatHex(Arrays.copyOfRange(heard.frame(), 4, 22)))
                    .isEqualTo("02000000000a" + "02000000000b" + "026661646500");
        }
    }

    private static byte[] data(MacAddress receiver, byte[] body) {
        return Dot11Frame.builder(FrameKind.DATA)
                .receiver(receiver)
                .transmitter(MacAddress.of("02:00:00:00:00:0a"))
                .address(3, MacAddress.of("02:12:34:56:78:9a"))
                .body(ByteBuffer.wrap(body))
                .toBytes();
    }

    private static Running lockstep(String options) {
        return Running.fadewire(Shell.words("link sim:0 sim:0 --clock lockstep --seed 1 " + options));
    }

    private static Matcher ready(Running link) {
        Matcher ready = READY.matcher(link.err());
        assertThat(ready.find()).as(link.err()).isTrue();
        return ready;
    }

    private static int port(Running link) {
        return Integer.parseInt(ready(link).group(1));
    }

    private static Talker joinWithOwnMac(Running link) throws IOException {
        Talker talker = new Talker(port(link)).raw80211().hello(1, 0, "test", "", 0, "a", "b");
        talker.expect(WELCOME);
        return talker;
    }

    /** What a simulator hears that has no further event of its own. */
    private static List<String> untilTheEnd(Talker talker) throws IOException {
        List<String> messages = new ArrayList<>();
        for (Talker.Heard heard = talker.advance(NEVER).next(); heard.type() != END; heard = talker.next()) {
            if (heard.type() == GRANT) {
                messages.add("grant " + heard.time());
                talker.advance(NEVER);
            } else {
                assertThat(heard.type()).isIn(FRAME, CARRIER);
                String what = heard.type() == FRAME ? "frame" : heard.body().get(10) == 1 ? "busy" : "idle";
                messages.add(what + " at " + heard.station() + ", " + heard.time() + " ns");
            }
        }
        return messages;
    }

    /** Advances until the simulator may act at this time, and counts the frames that came on the way. */
    private static int framesBefore(Talker talker, long nanos) throws IOException {
        int frames = 0;
        for (Talker.Heard heard = talker.advance(nanos).next(); ; heard = talker.next()) {
            if (heard.type() == FRAME) {
                frames++;
            } else if (heard.time() > nanos) {
                return frames;
            } else {
                talker.advance(nanos);
            }
        }
    }
}
