package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.InProcess;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Talker;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Measured traces under the commands. */
class TimelineIT {
    @TempDir
    Path directory;

    @Test
    void aScenariosLoopEndsInLockstepAndIsRecorded() throws IOException {
        Path trace = Files.writeString(directory.resolve("t.csv"), "time,delay_ms\n0,10\n1,3\n");
        Path recording = directory.resolve("again.yaml");
        Path scenario = Files.writeString(directory.resolve("s.yaml"), """
                clock: lockstep
                timeline: t.csv,loop
                links:
                  up: {a: 'sim:0', b: 'sim:0'}
                """);
        try (Running run = Running.fadewire("run", scenario, "--record", recording);
                Talker both = Talker.join(InProcess.portIn(run.err(), 0), "one", "up.a", "up.b")) {
            List<Long> arrivals = new ArrayList<>();
            for (long time : new long[] {999_999_999, 1_500_000_000, 4_000_000_000L, Talker.NEVER}) {
                Talker.Heard heard = both.advance(time).next();
                for (; heard.type() == Talker.FRAME; heard = both.advance(time).next()) {
                    arrivals.add(heard.time());
                    assertThat(both.expect(Talker.GRANT).time()).isEqualTo(heard.time() + 3_000_000);
                }
                if (heard.type() == Talker.GRANT) {
                    both.frame(time, 0, Frames.numbered(1, 60));
                }
            }

            assertThat(arrivals).containsExactly(1_009_999_999L, 1_503_000_000L, 4_010_000_000L);
            run.await().ok();
        }
        assertThat(Shell.fadewire("run", "--check", recording).ok()).contains("timeline: " + trace + ",loop");
    }

    @Test
    void replayEndsWithALoopOfAMillionRowsInASmallHeap() throws IOException {
        Path trace = directory.resolve("long.csv");
        SplittableRandom random = new SplittableRandom(1);
        try (Writer out = Files.newBufferedWriter(trace)) {
            out.write("time_ms,rate_kbit,delay_us\n");
            for (int row = 0; row < 1_000_000; row++) {
                out.write(10 * row + "," + random.nextInt(1000, 200_000) + "," + random.nextInt(90_000) + "\n");
            }
        }
        Path in = Frames.pcap(directory.resolve("in.pcap"), 50, 100);
        Path out = directory.resolve("out.pcap");

        Shell.Result result = Shell.run(
                "env", "FADEWIRE_JAVA_OPTS=-Xmx64m", Shell.LAUNCHER, "replay", in, out, "--timeline", trace + ",loop");

        result.ok();
        assertThat(result.err()).contains("1000000 rows", "repeated every 10000s");
        assertThat(Frames.read(out)).hasSize(50);
    }
}
