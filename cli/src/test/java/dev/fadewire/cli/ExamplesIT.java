package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each example runs as it is. */
class ExamplesIT {
    @TempDir
    Path directory;

    @Test
    void theRetriesOfTheStopAndWaitMacCanBeFollowedInWireshark() {
        String out = run("mac-debugging").ok();
        Path air = directory.resolve("mac-debugging.pcapng");

        Matcher result = Pattern.compile("50 of 50 frames acknowledged, with (\\d+) retries")
                .matcher(out);
        assertThat(result.find()).as(out).isTrue();
        assertThat(Tshark.count(air, "frame.comment contains \"lost\"")).isPositive();
        assertThat(Tshark.count(air, "radiotap.flags.badfcs == 0 && wlan.fc.retry == 1"))
                .isBetween(1, Integer.parseInt(result.group(1)));
        assertThat(Tshark.count(air, "radiotap.flags.badfcs == 0 && (_ws.malformed || wlan.fcs.status != 1)"))
                .isZero();
    }

    private Shell.Result run(String example) {
        return Shell.run(
                "env",
                "-C",
                directory,
                Shell.ROOT.resolve("examples").resolve(example).resolve("run"));
    }
}
