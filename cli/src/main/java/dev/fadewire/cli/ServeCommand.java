package dev.fadewire.cli;

import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.io.Sudo;
import dev.fadewire.bridge.internal.serve.RunServer;
import dev.fadewire.cli.internal.report.Printable;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.queue.Counters;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "serve",
        description =
                "Makes a lockstep run for each simulator that connects, from the stations and options of its model."
                        + " Link options given here are defaults.")
final class ServeCommand implements CommandWithLink {
    private final LinkFlags options = new LinkFlags(false);

    @Parameters(
            paramLabel = "SOCKET",
            description = "The path of a Unix socket. Give it to the simulators as FADEWIRE_SERVER.")
    private String socket = "";

    /** How a simulator starts a Fadewire of its own: it is silent, ends with its standard input, and removes the socket's folder. */
    @Option(names = "--private", hidden = true)
    private boolean isPrivate;

    @Override
    public LinkFlags linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        if (!socket.contains("/") && socket.matches("[\\d]*|.*:.*")) {
            throw new InputException(
                    "serve takes the path of a Unix socket, since its clients name files. Give one, such as ./fadewire.sock.");
        }
        if (!isPrivate && Sudo.caller().isPresent()) {
            throw new InputException(
                    "serve needs no root, and would write its clients' files as root. Run it without sudo.");
        }
        Path path = Path.of(socket);
        CompletableFuture<Boolean> stopped = StopSignal.listen();
        if (isPrivate) {
            stopAtEndOfInput(stopped);
        }
        try (RunServer server =
                new RunServer(new RunServer.Setup(path, options.given(), Outputs::new, this::tell, this::warn))) {
            if (!isPrivate) {
                Terminal.say("ready serve:" + socket);
            }
            CompletableFuture.anyOf(stopped, server.outcome()).join();
        } finally {
            if (isPrivate) {
                removeIfEmpty(path.toAbsolutePath().resolveSibling(""));
            }
        }
        return 0;
    }

    private void tell(String simulator, Report report) {
        if (!isPrivate) {
            Counters total = report.total(Direction.BOTH);
            System.out.println(Printable.of(simulator) + ": " + total.received() + " frames received, "
                    + total.delivered() + " delivered, " + total.lost() + " lost");
        }
    }

    /** A private Fadewire's simulator shows the same words itself. */
    private void warn(String sentence) {
        if (!isPrivate) {
            Terminal.warn(sentence);
        }
    }

    private static void stopAtEndOfInput(CompletableFuture<Boolean> stopped) {
        Thread watcher = new Thread(() -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                // A broken input is an end too.
            }
            stopped.complete(true);
        });
        watcher.setDaemon(true);
        watcher.start();
    }

    private static void removeIfEmpty(Path folder) throws IOException {
        try {
            Files.deleteIfExists(folder);
        } catch (DirectoryNotEmptyException e) {
            // Then it is not the private folder that a simulator makes.
        }
    }
}
