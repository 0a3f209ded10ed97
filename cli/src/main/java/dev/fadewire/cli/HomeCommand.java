package dev.fadewire.cli;

import dev.fadewire.emulator.internal.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(
        name = "home",
        description = "Prints the folder that has the manual, the examples and the simulators' modules.")
final class HomeCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        Path folder = Path.of(System.getProperty("fadewire.launcher", ""))
                .toAbsolutePath()
                .resolveSibling("");
        System.out.println(Stream.of(folder, folder.resolveSibling("share/fadewire"))
                .filter(home -> Files.isDirectory(home.resolve("examples")))
                .findFirst()
                .orElseThrow(
                        () -> new InputException("this Fadewire lacks its folder share/fadewire. Install it again.")));
        return 0;
    }
}
