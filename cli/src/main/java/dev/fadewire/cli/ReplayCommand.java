package dev.fadewire.cli;

import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.bridge.internal.capture.CaptureSet;
import dev.fadewire.bridge.internal.driver.Replay;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.io.OutputFile;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.capture.CaptureFormat;
import dev.fadewire.serializers.capture.CaptureReader;
import dev.fadewire.serializers.capture.CaptureWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description = "Sends the frames of a capture file through a link, and writes those that arrive.")
final class ReplayCommand implements CommandWithLink {
    private final LinkFlags options = new LinkFlags(true);

    @Parameters(index = "0", paramLabel = "IN", description = "A pcap or pcapng file, or - for standard input.")
    private String in = "";

    @Parameters(
            index = "1",
            paramLabel = "OUT",
            description = "The capture to write, with IN's link type, or - for standard output.")
    private String out = "";

    private Optional<Replay> replay = Optional.empty();

    @Override
    public LinkFlags linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        options.findGiven("reverse-").ifPresent(flag -> {
            throw new InputException(flag + ": replay sends every frame forward. Leave it out.");
        });
        LinkSettings given = options.given();
        LinkSettings seeded = LinkFlags.drawnSeed().with(given);
        Plan plan = Plan.onlyLink(seeded.forward(), seeded.reverse());
        Outputs outputs = options.outputs();
        if (!CaptureInput.isLive(in)) {
            outputs.claim("IN", in.equals(CaptureInput.STANDARD_INPUT) ? "/dev/stdin" : in);
        }
        outputs.claim("OUT", out);
        outputs.checkHeardBy(List.of(plan));
        Report report;
        try (CaptureReader reader = CaptureInput.open(in, () -> replay.ifPresent(Replay::flush));
                CaptureSet captureSet =
                        CaptureSet.open(outputs.captures(), new Capture.Context(Capture.Mode.REPLAY, Terminal::warn));
                OutputFile file = OutputFile.open(out)) {
            OutputStream plain = Channels.newOutputStream(file.channel());
            OutputStream stream =
                    out.endsWith(".gz") ? new GZIPOutputStream(plain, 1 << 16, OutputFile.isStream(out)) : plain;
            replay = Optional.of(new Replay(reader, in, writerFor(reader, stream), out, Terminal::warn));
            report = replay.orElseThrow().run(plan, captureSet);
            stream.close();
            file.commit();
        } catch (FormatException e) {
            throw CaptureInput.damaged(in, e);
        }
        if (!given.forward().has(Setting.SEED)) {
            Terminal.say("seed " + seeded.forward().text(Setting.SEED));
        }
        outputs.report(report, List.of(Direction.FORWARD));
        return 0;
    }

    /** pcapng can hold all that pcap can, but not the other way round. */
    private CaptureWriter writerFor(CaptureReader reader, OutputStream stream) throws IOException {
        return reader.format() == CaptureFormat.PCAP
                        && !out.toLowerCase(Locale.ROOT).matches("(?s).*\\.pcapng(\\.gz)?")
                ? CaptureWriter.pcap(stream, reader.interfaces().get(0))
                : CaptureWriter.pcapng(stream);
    }
}
