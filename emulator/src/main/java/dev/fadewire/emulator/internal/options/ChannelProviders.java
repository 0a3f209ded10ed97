package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelProvider;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/** The channel models that this process knows by name: the built-in ones, and those of its {@link Plugins}. Thread-safe. */
public final class ChannelProviders {
    private static final List<ChannelProvider> KNOWN = new CopyOnWriteArrayList<>(BuiltInChannels.ALL);

    private static volatile boolean passesUnknownModels;

    private ChannelProviders() {}

    /** For a command that only hands options on to a running emulator, which may have plug-ins that this process has not. */
    public static void passUnknownModels() {
        passesUnknownModels = true;
    }

    public static ChannelModel parse(String text) {
        Spec spec = Spec.parse(text);
        if (passesUnknownModels && find(spec.name()).isEmpty()) {
            return random -> {
                throw unknown(spec.name());
            };
        }
        return create(spec);
    }

    /** The error rates of a channel whose key {@code snr} is set to this, whatever the text says of it. */
    public static ChannelModel.ErrorRates errorRates(String text, double snrDb, int bytes) {
        Spec spec = Spec.parse(text);
        if (!keyNames(providerOf(spec)).contains("snr")) {
            throw new InputException(
                    spec.name()
                            + " does not depend on an SNR. Use wifi, dot11g or rayleigh, or a plug-in with the key snr and errorRates().");
        }
        return create(spec.with("snr", snrDb + "dB"))
                .errorRates(bytes)
                .orElseThrow(() -> new InputException(
                        spec.name() + " has no formula for its error rates. Measure them with 'fadewire simulate'."));
    }

    /** An 802.11 channel for which neither an SNR nor a distance needs to be given. */
    public static WifiLink radio(String text) {
        Spec spec = Spec.parse(text);
        boolean needsSnr = keyNames(providerOf(spec)).contains("distance") && !spec.has("snr") && !spec.has("distance");
        if (Set.of("wifi", "dot11g").contains(spec.name())
                && create(needsSnr ? spec.with("snr", "0dB") : spec) instanceof WifiLink link) {
            return link;
        }
        throw new InputException(spec.name() + " has no 802.11 rates. Use wifi, as in wifi:standard=ac,width=80.");
    }

    /** Each model with its keys, for the help. */
    public static String help() {
        StringBuilder help = new StringBuilder();
        for (ChannelProvider provider : KNOWN) {
            help.append(provider.name() + ": " + provider.description() + "\n");
            for (ChannelProvider.Key key : provider.keys()) {
                String form = key.name() + (key.example().isEmpty() ? "" : "=" + key.example());
                help.append(String.format("  %-24s %s\n", form, key.meaning()));
            }
        }
        return help.toString();
    }

    static void add(ChannelProvider provider) {
        KNOWN.add(provider);
    }

    static Optional<ChannelProvider> find(String name) {
        String spelt = name.equals("gilbert-elliot") ? "gilbert-elliott" : name;
        return KNOWN.stream().filter(provider -> provider.name().equals(spelt)).findFirst();
    }

    private static ChannelModel create(Spec spec) {
        ChannelProvider provider = providerOf(spec);
        spec.allow(keyNames(provider).toArray(String[]::new));
        return provider.create(new SpecParameters(spec, provider.keys()));
    }

    private static ChannelProvider providerOf(Spec spec) {
        return find(spec.name()).orElseThrow(() -> unknown(spec.name()));
    }

    private static List<String> keyNames(ChannelProvider provider) {
        return provider.keys().stream().map(ChannelProvider.Key::name).toList();
    }

    private static InputException unknown(String name) {
        List<String> names = KNOWN.stream().map(ChannelProvider::name).sorted().toList();
        return new InputException(Choices.unknown("model", name, names).getMessage()
                + " For a model of your own, the command that runs the link needs --plugin JAR.");
    }
}
