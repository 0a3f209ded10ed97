package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Spec;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The channel models, by the names that users write. */
public final class ChannelModels {
    public static final ChannelModel NONE = random -> transmission -> {};

    private static final Map<String, Function<Spec, ChannelModel>> PARSERS = Map.of(
            "none",
            ChannelModels::none,
            "loss",
            spec -> placed(FrameLoss.parse(spec), spec),
            "ber",
            ConstantBer::parse,
            "gemodel",
            spec -> placed(FrameChain.parseTwoStates(spec), spec),
            "four-state",
            spec -> placed(FrameChain.parseFourStates(spec), spec),
            "gilbert-elliott",
            GilbertElliott::parse,
            "rayleigh",
            RayleighChain::parse,
            "dot11g",
            Dot11g::parse);

    private ChannelModels() {}

    public static ChannelModel parse(String text) {
        return parse(Spec.parse(text));
    }

    /** The channel with its SNR set to this, whatever the text says of it. */
    public static ChannelModel.OfSnr atSnr(String text, double snrDb) {
        Spec spec = Spec.parse(text);
        if (!List.of("dot11g", "rayleigh").contains(spec.name())) {
            parserOf(spec.name());
            throw new InputException(spec.name() + " does not depend on an SNR. Use dot11g or rayleigh.");
        }
        return (ChannelModel.OfSnr) parse(spec.with("snr", snrDb + "dB"));
    }

    private static ChannelModel parse(Spec spec) {
        return parserOf(spec.name()).apply(spec);
    }

    private static Function<Spec, ChannelModel> parserOf(String name) {
        return Choices.pick("model", name.equals("gilbert-elliot") ? "gilbert-elliott" : name, PARSERS);
    }

    private static ChannelModel placed(ChannelModel loss, Spec spec) {
        return spec.flag(ChannelModel.BEFORE_RATE, false) ? new ChannelModel.BeforeRate(loss) : loss;
    }

    private static ChannelModel none(Spec spec) {
        spec.allow();
        return NONE;
    }
}
