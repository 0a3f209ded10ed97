package dev.fadewire.spark.internal;

import dev.fadewire.analysis.internal.rare.ExperimentDesign;
import dev.fadewire.analysis.internal.rare.UnitResult;
import dev.fadewire.emulator.internal.options.Plugins;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.FlatMapFunction;

/** Runs units on an executor. The design travels as bytes, since it can be read only after the driver's plug-ins are loaded there. */
final class PackedDesign implements FlatMapFunction<Iterator<Long>, UnitResult> {
    private static final long serialVersionUID = 1;

    private final byte[] design;
    private final byte[][] plugins;
    private final long deadlineMillis;

    PackedDesign(ExperimentDesign unpacked, long deadlineMillis) {
        this.deadlineMillis = deadlineMillis;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        List<Path> jars = Plugins.loaded();
        plugins = new byte[jars.size()][];
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(unpacked);
            for (int i = 0; i < plugins.length; i++) {
                plugins[i] = Files.readAllBytes(jars.get(i));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        design = bytes.toByteArray();
    }

    @Override
    public Iterator<UnitResult> call(Iterator<Long> units) throws IOException, ClassNotFoundException {
        loadPlugins(plugins);
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(design))) {
            ExperimentDesign unpacked = (ExperimentDesign) in.readObject();
            List<UnitResult> results = new ArrayList<>();
            units.forEachRemaining(unit -> results.add(unpacked.run(unit, deadlineMillis)));
            return results.iterator();
        }
    }

    /** An executor serves one driver, so it loads them once. One that shares the driver's process has them already. */
    private static synchronized void loadPlugins(byte[][] jars) throws IOException {
        for (int i = Plugins.loaded().size(); i < jars.length; i++) {
            Path file = Files.createTempFile("fadewire-plugin-", ".jar");
            file.toFile().deleteOnExit();
            Plugins.load(List.of(Files.write(file, jars[i])));
        }
    }
}
