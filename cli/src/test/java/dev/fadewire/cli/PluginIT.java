package dev.fadewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Channel models from {@code --plugin}, right ones and wrong ones. */
class PluginIT {
    /** It is netem's two-state model again, so the built-in one says what is right. The key {@code fault} plants a mistake. */
    private static final String SOURCE = """
    import dev.fadewire.emulator.spi.*;
    import java.util.*;
    import java.util.random.RandomGenerator;
    public class Twin implements ChannelProvider {
        public String name() { return "NAME"; }
        public String description() { return "Loses 100% in its bad state."; }
        public List<Key> keys() {
            return List.of(new Key("p", "2%", "into the bad state"), new Key("snr", "9dB", "for a curve"), new Key("fault", "", ""));
        }
        public ChannelModel create(Parameters keys) {
            double p = keys.has("snr") ? 1 / keys.decibels("snr") : keys.probability("p");
            String fault = keys.value("fault", text -> text, "");
            if (fault.equals("undeclared")) keys.has("q");
            return new ChannelModel() {
                public ChannelState start(RandomGenerator random) { return new State(p, fault, false); }
                public Optional<ErrorRates> errorRates(int bytes) { return Optional.of(new ErrorRates(0, p)); }
            };
        }
        static class State implements ChannelState {
            double p; String fault; boolean bad;
            State(double p, String fault, boolean bad) { this.p = p; this.fault = fault; this.bad = bad; }
            public void carry(FrameOnAir frame, RandomGenerator random) {
                frame.loseWith(fault.equals("nan") ? Double.NaN : bad ? 1 : 0);
                frame.exposeBits(fault.equals("bits") ? frame.bits() + 1 : 0, 0);
                bad = random.nextDouble() >= (bad ? 0.5 : 1 - p);
            }
            public ChannelState copy() { return fault.equals("shares") ? this : new State(p, fault, bad && !fault.equals("forgets")); }
        }
    }
    """;

    private static final String ESTIMATE =
            "estimate --traffic poisson:rate=100/s --event burst>=14 --error 30% --seed 1";

    @TempDir
    static Path directory;

    private static Path twin;

    @BeforeAll
    static void compile() throws IOException {
        twin = jarOf("twin", "Twin");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "simulate --senders 3 --traffic saturated --duration 200ms --seed 1 --bpa ideal:up=0.1,down=0.1",
                ESTIMATE
            })
    void aPluginGivesJustWhatTheBuiltInModelOfTheSameChainGives(String command) {
        String own = Shell.fadewire(Shell.words(command), "--plugin", twin, "--channel", "twin:p=10%")
                .ok();
        String builtIn = Shell.fadewire(Shell.words(command), "--channel", "gemodel:p=10%,r=50%")
                .ok();

        assertThat(own.replaceAll(" in [0-9.]+ s", ""))
                .containsPattern("retries|-step")
                .isEqualTo(builtIn.replaceAll(" in [0-9.]+ s", ""));
    }

    @Test
    void itsKeysAreInTheHelpAndInErrors() {
        assertThat(Shell.fadewire("--plugin=" + twin, "link", "--help").ok())
                .contains("twin: Loses 100% in its bad state.")
                .containsPattern("p=2% +into the bad state");
        simulate("twin:q=1").assertRefused("unknown key 'q'", "p, snr, fault");
        simulate("twin").assertRefused("twin needs p", "p=2%");
        simulate("twin:p=1%,fault=undeclared").assertRefused("asks for 'q'", "keys()");
        simulate("twim").assertRefused("Did you mean 'twin'?");
    }

    @Test
    void aCurveTakesItsFormula() {
        assertThat(Shell.fadewire(Shell.words("curve --channel twin --snr 4:4:1 --plugin"), twin)
                        .ok())
                .contains("4,0.00000000,0.250000000");
    }

    @Test
    void aMistakeInAModelEndsTheRunAndNamesIt() {
        simulate("twin:p=1%,fault=nan").assertRefused("model twin", "NaN is not a probability", "Twin.java:");
        simulate("twin:p=1%,fault=bits").assertRefused("model twin", "exposes 12001 bits");
        for (String fault : List.of("shares", "forgets")) {
            Shell.fadewire(Shell.words(ESTIMATE), "--plugin", twin, "--channel", "twin:p=10%,fault=" + fault)
                    .assertRefused("an estimate would be wrong", "copy()");
        }
    }

    @Test
    void aJarThatCannotServeIsRefused() throws IOException {
        Shell.fadewire("doctor", "--plugin", directory.resolve("absent.jar"))
                .assertRefused("absent.jar", "no such file");
        Shell.fadewire("doctor", "--plugin", Files.writeString(directory.resolve("text.jar"), "text"))
                .assertRefused("no jar");
        Shell.fadewire("doctor", "--plugin", jarOf("unlisted", "")).assertRefused("META-INF/services");
        Shell.fadewire("doctor", "--plugin", jarOf("misspelt", "Twim")).assertRefused("Twim not found");
        Shell.fadewire("doctor", "--plugin", jarOf("loss", "Twin")).assertRefused("'loss' already");
    }

    @Test
    void aScenarioCanNameTheModelButCannotLoadIt() throws IOException {
        String link = "links: {wifi: {a: 'udp:0', b: 'udp:0', channel: 'twin:p=1%'}}\n";
        Path naming = Files.writeString(directory.resolve("naming.yaml"), link);
        Path loading = Files.writeString(directory.resolve("loading.yaml"), "plugin: " + twin + "\n" + link);

        assertThat(Shell.fadewire("run", "--check", naming, "--plugin", twin).ok())
                .contains("twin:p=1%");
        Shell.fadewire("run", "--check", naming).assertRefused("unknown model 'twin'", "--plugin JAR");
        Shell.fadewire("run", "--check", loading).assertRefused("unknown key 'plugin'");
    }

    @Test
    void ctlSetsAModelThatOnlyTheRunningEmulatorHas() {
        try (Running link = Running.fadewire("link", "udp:0", "udp:0", "--plugin", twin)) {
            assertThat(Shell.fadewire("ctl", "set", "--pid", link.pid(), "--channel", "twin:p=3%")
                            .ok())
                    .contains("twin:p=3%");
            Shell.fadewire("ctl", "set", "--pid", link.pid(), "--channel", "twim:p=3%")
                    .assertRefused("Did you mean 'twin'?");
        }
    }

    private static Shell.Result simulate(String channel) {
        return Shell.fadewire(
                Shell.words("simulate --traffic poisson:rate=100/s --plugin"), twin, "--channel", channel);
    }

    private static Path jarOf(String name, String listedClass) throws IOException {
        Path folder = Files.createDirectory(directory.resolve(name));
        Path source = Files.writeString(folder.resolve("Twin.java"), SOURCE.replace("NAME", name));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-cp", System.getProperty("java.class.path"), source.toString()))
                .isZero();
        Path jar = directory.resolve(name + ".jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                Stream<Path> files = Files.list(folder)) {
            out.putNextEntry(new JarEntry("META-INF/services/dev.fadewire.emulator.spi.ChannelProvider"));
            out.write(listedClass.getBytes(UTF_8));
            for (Path file : files.toList()) {
                out.putNextEntry(new JarEntry(file.getFileName().toString()));
                Files.copy(file, out);
            }
        }
        return jar;
    }
}
