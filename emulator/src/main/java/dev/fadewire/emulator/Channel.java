package dev.fadewire.emulator;

import dev.fadewire.emulator.internal.options.Setting;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A channel model with its parameters: what the air does to each frame. Probabilities are from 0 to 1. */
public final class Channel {
    private final String text;

    private Channel(String text) {
        this.text = Texts.checked(Setting.CHANNEL, text);
    }

    /** Loses nothing. */
    public static Channel none() {
        return new Channel("none");
    }

    /** Loses each frame with this probability, whatever its length. */
    public static Channel loss(double probability) {
        return new Channel("loss:p=" + probability);
    }

    /** Flips each bit with this probability. */
    public static Channel ber(double bitErrorRate) {
        return new Channel("ber:p=" + bitErrorRate);
    }

    /**
     * netem's two-state model. With each frame it enters the bad state with probability p, or leaves it with r. The bad
     * state loses every frame.
     */
    public static Channel gemodel(double p, double r) {
        return new Channel("gemodel:p=" + p + ",r=" + r);
    }

    /** A good and a bad state, each with its mean stay and its bit error rate. */
    public static Channel gilbertElliott(Duration good, Duration bad, double goodBer, double badBer) {
        return new Channel("gilbert-elliott:good=" + Texts.of(good) + ",bad=" + Texts.of(bad) + ",ber-good=" + goodBer
                + ",ber-bad=" + badBer);
    }

    /** The airtime and the bit errors of one of 802.11g's rates at this signal-to-noise ratio. */
    public static Channel dot11g(DataRate rate, double snrDb) {
        return new Channel("dot11g:rate=" + rate + ",snr=" + snrDb + "dB");
    }

    /** Any model, as it is written after {@code --channel}. */
    public static Channel parse(String text) {
        return new Channel(text);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Channel same && text.equals(same.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** As on the command line. */
    @Override
    public String toString() {
        return text;
    }
}
