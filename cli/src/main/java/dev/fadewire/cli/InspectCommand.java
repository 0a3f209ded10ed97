package dev.fadewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.cli.internal.inspect.FrameFields;
import dev.fadewire.cli.internal.inspect.FrameLines;
import dev.fadewire.cli.internal.inspect.JsonLines;
import dev.fadewire.cli.internal.inspect.TextLines;
import dev.fadewire.cli.internal.report.Printable;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.capture.CaptureReader;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.capture.TruncatedCaptureException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Prints a line for each frame of a capture.")
final class InspectCommand implements Callable<Integer> {
    @Parameters(paramLabel = "CAPTURE", description = "A pcap or pcapng file, or - for standard input.")
    private String capture = "";

    @Option(names = "--json", description = "Prints a JSON object for each frame.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        PrintStream out = new PrintStream(new BufferedOutputStream(System.out, 1 << 16), false, UTF_8);

        try (CaptureReader reader = CaptureInput.open(capture, out::flush)) {
            FrameLines lines = json ? new JsonLines(out) : new TextLines(line -> out.println(Printable.of(line)));
            long number = 0;
            // Standard output has an error once its reader, such as head, has had enough.
            for (CapturedFrame frame = reader.next();
                    frame != null && !System.out.checkError();
                    frame = reader.next()) {
                lines.print(++number, frame, FrameFields.of(frame));
            }
        } catch (TruncatedCaptureException e) {
            out.flush();
            Terminal.warn(capture + ": " + e.getMessage() + ". The frames before it are shown.");
        } catch (FormatException e) {
            throw CaptureInput.damaged(capture, e);
        } finally {
            out.flush();
        }
        return 0;
    }
}
