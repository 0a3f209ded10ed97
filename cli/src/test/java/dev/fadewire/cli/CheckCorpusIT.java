package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.fadewire.cli.support.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code check} on real cards' captures, whose clocks and flags are less tidy than any simulator's. */
class CheckCorpusIT {
    @ParameterizedTest
    @ValueSource(strings = {"wswiki_mesh.pcap", "wireshark_wpa-Induction.pcap.gz", "wswiki_http_PPI.cap"})
    void raisesNoAlarm(String name) {
        String corpus = System.getenv("FADEWIRE_CORPUS");
        assumeTrue(
                corpus != null && Files.exists(Path.of(corpus, "captures", name)), "FADEWIRE_CORPUS does not have it");

        assertThat(Shell.fadewire("check", Path.of(corpus, "captures", name)).ok())
                .isEmpty();
    }
}
