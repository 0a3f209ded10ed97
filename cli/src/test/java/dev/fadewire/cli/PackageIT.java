package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Shell;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a user gets who installs from a git URL, and then removes the checkout. */
class PackageIT {
    @TempDir
    Path directory;

    @Test
    void theInstalledCommandRunsTheDemoAndAnExampleAndHasItsManuals() {
        Needs.root();
        Needs.program("git", "man");
        Path origin = directory.resolve("origin");
        Path clone = directory.resolve("clone");
        Path prefix = directory.resolve("a prefix");
        Shell.run("sh", "-ec", """
                mkdir "$2" && tar -C "$1" --exclude=target --exclude=.git --exclude=node_modules -c . | tar -C "$2" -x
                git -C "$2" init --quiet && git -C "$2" add . && git -C "$2" -c user.name=test -c user.email= commit --quiet -m test
                git clone --quiet "file://$2" "$3"
                "$3/scripts/install" "$4"
                rm -rf "$2" "$3"
                """, "sh", Shell.ROOT, origin, clone, prefix).ok();
        List<Object> elsewhere = List.of("env", "-C", directory);

        assertThat(Shell.run(elsewhere, prefix.resolve("bin/fadewire"), "demo").ok())
                .contains("delivered");
        assertThat(directory.resolve("fadewire-demo.pcapng")).isNotEmptyFile();
        assertThat(Shell.run(elsewhere, prefix.resolve("share/fadewire/examples/mac-debugging/run"))
                        .ok())
                .contains("50 of 50 frames");
        assertThat(prefix.resolve("share/fadewire/bridge/cpp/ns3/fadewire/model/fadewire-client.h"))
                .content()
                .contains("class Client");
        Shell.Result manual = Shell.run(
                "env",
                "MANWIDTH=200",
                "man",
                "--warnings",
                "--local-file",
                prefix.resolve("share/man/man1/fadewire-link.1"));
        assertThat(manual.ok()).contains("--delay TIME", "loss: Loses whole frames at random.\n");
        assertThat(manual.err()).isEmpty();
        assertThat(Shell.run("bash", "-c", """
                source "$0"; COMP_LINE='fadewire link --jit' COMP_WORDS=(fadewire link --jit) COMP_CWORD=2
                _complete_fadewire; echo "${COMPREPLY[@]}"
                """, prefix.resolve("share/bash-completion/completions/fadewire"))
                        .ok())
                .isEqualTo("--jitter\n");
    }
}
