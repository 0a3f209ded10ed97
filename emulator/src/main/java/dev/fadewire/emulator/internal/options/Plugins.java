package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.spi.ChannelProvider;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Loads the channel models of plug-in jars into this process. Only a command line names such jars, or a simulator of the same user. */
public final class Plugins {
    /** Marks the frames of a stack trace that lie in a plug-in. */
    static final String LOADER_NAME = "plug-in";

    private static final Pattern WORD = Pattern.compile("[a-z][a-z0-9-]*");
    private static final Set<Path> LOADED = new LinkedHashSet<>();

    private Plugins() {}

    /** Adds the models of all these jars to {@link ChannelProviders}. A jar that was loaded before is passed over. */
    public static synchronized void load(List<Path> jars) {
        for (Path jar : jars) {
            try {
                load(jar);
            } catch (InputException e) {
                throw e.at("--plugin " + jar);
            }
        }
    }

    /** The jars that have been loaded, for a cluster's workers to load too. */
    public static synchronized List<Path> loaded() {
        return List.copyOf(LOADED);
    }

    private static void load(Path jar) {
        Path file = realJar(jar);
        if (LOADED.contains(file)) {
            return;
        }
        try {
            List<ChannelProvider> providers = providersIn(file);
            if (providers.isEmpty()) {
                throw new InputException(
                        "it lists no channel model. Write the name of the provider's class into its file META-INF/services/"
                                + ChannelProvider.class.getName() + ".");
            }
            providers.forEach(Plugins::add);
            LOADED.add(file);
        } catch (UnsupportedClassVersionError e) {
            throw new InputException("it was compiled for a newer Java than "
                    + Runtime.version().feature() + ". Compile it with --release 17.");
        } catch (InputException e) {
            throw e;
        } catch (ServiceConfigurationError | LinkageError | MalformedURLException | RuntimeException e) {
            throw new InputException(
                    "it cannot be loaded: " + PluginChannel.describe(e)
                            + ". The jar must hold all the classes that it needs, and each provider must be a public class with a public constructor.");
        }
    }

    private static Path realJar(Path jar) {
        if (!Files.isRegularFile(jar)) {
            throw new InputException("there is no such file. Name a jar.");
        }
        try {
            new JarFile(jar.toFile()).close();
            return jar.toRealPath();
        } catch (IOException e) {
            throw new InputException("it is no jar that can be read. Pack the classes with 'jar cf'.");
        }
    }

    /** The loader stays open, since a model may load further classes at any time. */
    private static List<ChannelProvider> providersIn(Path jar) throws MalformedURLException {
        ClassLoader loader =
                new URLClassLoader(LOADER_NAME, new URL[] {jar.toUri().toURL()}, Plugins.class.getClassLoader());
        return ServiceLoader.load(ChannelProvider.class, loader).stream()
                .filter(provider -> loader.equals(provider.type().getClassLoader()))
                .map(ServiceLoader.Provider::get)
                .toList();
    }

    private static void add(ChannelProvider provider) {
        List<ChannelProvider.Key> keys = List.copyOf(provider.keys());
        Stream.concat(Stream.of(provider.name()), keys.stream().map(ChannelProvider.Key::name))
                .filter(name -> !WORD.matcher(name).matches())
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException(
                            "'" + name
                                    + "' cannot name a model or a key. Start with a lower-case letter, and go on with those, digits and hyphens.");
                });
        if (ChannelProviders.find(provider.name()).isPresent()) {
            throw new InputException("there is a model '" + provider.name() + "' already. Give this one another name.");
        }
        ChannelProviders.add(new PluginChannel(provider.name(), provider.description(), keys, provider));
    }
}
