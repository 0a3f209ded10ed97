package dev.fadewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.InProcess;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Talker;
import dev.fadewire.cli.support.Tshark;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.queue.DropReason;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Simulators that misbehave. */
class SimFaultsIT {
    private static final byte[] FRAME = Frames.numbered(1, 60);

    private interface Misdeed {
        void by(Talker talker) throws IOException;
    }

    private record Fault(String phrase, Misdeed misdeed) {
        @Override
        public String toString() {
            return phrase;
        }
    }

    @TempDir
    Path directory;

    static Stream<Fault> beforeWelcome() {
        return Stream.of(
                new Fault(
                        "announced a message of 1195725856 bytes",
                        talker -> talker.raw("GET / HTTP/1.1\r\n".getBytes(UTF_8))),
                new Fault("lacks the letters FDWR", talker -> talker.message(new byte[] {1, 0, 0, 0, 0})),
                new Fault("speaks version 2", talker -> talker.hello(2, 0, "x", "key", 0, "a")),
                new Fault("speaks version 3", talker -> talker.hello(3, 0, "x", "key", 0, "a")),
                new Fault("wrong token", talker -> talker.hello(1, 0, "x", "guess", 0, "a")),
                new Fault("wants another clock", talker -> talker.hello(1, 1, "x", "key", 0, "a")),
                new Fault("this address has: a, b", talker -> talker.hello(1, 0, "x", "key", 0, "c")),
                new Fault("twice", talker -> talker.hello(1, 0, "x", "key", 0, "a", "a")),
                new Fault("for the other end of its link too", talker -> talker.hello(1, 0, "x", "key", 1, "a")),
                new Fault("not with HELLO", talker -> talker.advance(5)),
                new Fault("sent no HELLO", talker -> talker.raw(new byte[] {0, 0})));
    }

    static Stream<Fault> underEitherClock() {
        return Stream.of(
                new Fault("closed the connection", Talker::die),
                new Fault(
                        "in the middle of a message",
                        talker -> talker.raw(new byte[] {0, 0, 0, 9, 7}).die()),
                new Fault("the limit is 131072", talker -> talker.raw(new byte[] {-1, -1, -1, -1})),
                new Fault("unknown type 99", talker -> talker.message(new byte[] {99})),
                new Fault("too few for its fields", talker -> talker.message(new byte[] {3, 0})),
                new Fault("a time in the past", talker -> talker.frame(-1, 0, FRAME)),
                new Fault("station number 1", talker -> talker.frame(0, 1, FRAME)),
                new Fault("whose role", talker -> talker.onAir(Talker.ASK, 0, 0, 0, 0, FRAME)),
                new Fault("no number", talker -> talker.move(0, 0, Double.NaN)),
                new Fault("reported an error: out of luck", talker -> talker.say(Talker.ERROR, "out of luck")));
    }

    static Stream<Fault> inLockstep() {
        return Stream.concat(
                underEitherClock(),
                Stream.of(
                        new Fault("granted only times before 1 ns", talker -> talker.frame(1, 0, FRAME)),
                        new Fault("ADVANCE to 0 ns", talker -> talker.advance(0)),
                        new Fault(
                                "without waiting for GRANT",
                                talker -> talker.advance(Talker.NEVER).frame(0, 0, FRAME))));
    }

    @ParameterizedTest
    @MethodSource("beforeWelcome")
    void aStrangerIsToldWhyAndSpoilsNoRun(Fault fault) throws IOException {
        try (InProcess run = new InProcess(ClockMode.LOCKSTEP, "", "sim:0,token=key", "sim:0");
                Talker stranger = new Talker(run.port(0))) {
            fault.misdeed().by(stranger);

            assertThat(stranger.expect(Talker.ERROR).text()).contains(fault.phrase());
            run.awaitWarning(fault.phrase());
            try (Talker member = new Talker(run.port(0)).hello(1, 2, "x", "key", 0, "a", "b")) {
                member.expect(Talker.WELCOME);
                member.advance(7).expect(Talker.GRANT);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("underEitherClock")
    void inRealTimeTheOthersGoOnAndItMayComeBack(Fault fault) throws IOException {
        try (InProcess run = new InProcess(ClockMode.REAL_TIME, "", "sim:0", "sim:0");
                Talker good = Talker.join(run.port(0), "good", "b");
                Talker bad = Talker.join(run.port(0), "bad", "a")) {
            fault.misdeed().by(bad);
            run.awaitWarning(fault.phrase());

            assertThat(run.warnings).anyMatch(warning -> warning.startsWith("bad (station a) "));
            try (Talker again = Talker.join(run.port(0), "again", "a")) {
                again.frame(0, 0, FRAME);
                assertThat(good.expect(Talker.FRAME).frame()).isEqualTo(FRAME);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("inLockstep")
    void inLockstepTheRunEndsWithAnErrorThatNamesIt(Fault fault) throws IOException {
        try (InProcess run = new InProcess(ClockMode.LOCKSTEP, "delay 1ms", "sim:0", "sim:0");
                Talker good = Talker.join(run.port(0), "good", "b");
                Talker bad = Talker.join(run.port(0), "bad", "a")) {
            fault.misdeed().by(bad);

            assertThat(good.expect(Talker.ERROR).text())
                    .contains("bad (station a)", fault.phrase())
                    .isEqualTo(run.failure());
        }
    }

    @Test
    void aLockstepRunThatLosesAMemberExitsWithOneAndAValidCapture() throws IOException {
        Path air = directory.resolve("air.pcapng");
        try (Running link =
                        Running.fadewire(Shell.words("link sim:0 sim:0 --clock lockstep --delay 1ms --capture"), air);
                Talker both = Talker.join(InProcess.portIn(link.err(), 0), "frail", "a", "b")) {
            both.advance(5_000_000_000L).expect(Talker.GRANT);
            both.frame(5_000_000_000L, 0, FRAME).die();
            Shell.Result result = link.await();

            assertThat(result.status()).isOne();
            assertThat(result.err())
                    .contains("the lockstep run ended at 5 s: frail (stations a, b) closed the connection");
            assertThat(Tshark.column(air, "wlan.fcs.status == 1", "frame.time_epoch"))
                    .containsExactly("5.000000000");
        }
    }

    @Test
    void aLockstepRunSaysWhomItWaitsForAndTakesNobodyTwice() throws IOException {
        try (InProcess run = new InProcess(ClockMode.LOCKSTEP, "delay 1ms", "sim:0", "sim:0");
                Talker eager = Talker.join(run.port(0), "eager", "a").advance(5)) {
            assertThat(eager.expect(Talker.NOTICE).text()).contains("for a simulator to play the station 'b'");
            try (Talker slow = Talker.join(run.port(0), "slow", "b");
                    Talker rival = new Talker(run.port(0))) {
                run.awaitWarning("waits at 0 s for slow (station b)");
                assertThat(rival.hello(1, 0, "x", "", 0, "b")
                                .expect(Talker.ERROR)
                                .text())
                        .contains("that slow (station b) has");
                slow.say(Talker.END, "").expect(Talker.END);
            }

            eager.expect(Talker.GRANT);
            try (Talker late = new Talker(run.port(0)).hello(1, 0, "x", "", 0, "b")) {
                assertThat(late.expect(Talker.ERROR).text()).contains("has left this lockstep run");
            }
        }
    }

    @Test
    void aSimulatorThatStallsOrLagsIsReported() throws IOException {
        try (InProcess run = new InProcess(ClockMode.REAL_TIME, "", "sim:0", "sim:0");
                Talker slow = Talker.join(run.port(0), "slow", "a").advance(0);
                Talker stuck = Talker.join(run.port(0), "stuck", "b")) {
            stuck.raw(new byte[] {0, 0, 0, 9, 7});
            run.awaitWarning("slow (station a) has stalled");
            run.awaitWarning("stuck (station b) has stalled in the middle of a message");

            assertThat(slow.advance(1000).expect(Talker.NOTICE).text())
                    .containsPattern("lags \\d{4,} ms behind real time");
        }
    }

    @Test
    void framesForOneThatDoesNotReadAreDroppedNotKept() throws IOException {
        try (InProcess run = new InProcess(ClockMode.REAL_TIME, "", "sim:0", "sim:0");
                Talker sender = Talker.join(run.port(0), "sender", "a");
                Talker deaf = Talker.join(run.port(0), "deaf", "b")) {
            for (int i = 0; i < 1000; i++) {
                sender.frame(i, 0, Frames.numbered(i, 100_000));
            }
            sender.say(Talker.END, "").expect(Talker.END);

            run.awaitWarning("deaf (station b) does not read its frames");
            assertThat(deaf.expect(Talker.FRAME).frame()).hasSize(100_000);
            assertThat(run.emulation.stop().total(List.of(Direction.FORWARD)).lost(DropReason.UNDELIVERABLE))
                    .isGreaterThan(500);
        }
    }

    @Test
    void aFloodInOneWindowEndsTheRunBeforeMemoryDoes() throws IOException {
        try (Running link = Running.start(
                                "env",
                                "FADEWIRE_JAVA_OPTS=-Xmx64m",
                                Shell.LAUNCHER,
                                Shell.words("link sim:0 sim:0 --clock lockstep"))
                        .awaitText("ready");
                Talker both = Talker.join(InProcess.portIn(link.err(), 0), "flood", "a", "b")) {
            assertThatThrownBy(() -> {
                        for (int i = 0; i < 1_000_000; i++) {
                            both.frame(0, 0, Frames.numbered(i, 100_000));
                        }
                    })
                    .isInstanceOf(IOException.class);

            assertThat(link.await().err()).contains("flood (stations a, b) sent more than fits into memory");
        }
    }
}
