package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives each frame of one direction its fate, from what the channel exposes it to and from any BPA. */
public final class ErrorSampler {
    private ChannelState channel;
    private @Nullable BpaHistory memory;
    private RandomStream channelRandom;
    private RandomStream fates;
    private RandomStream positions;

    /** The hazard up to the next error. It carries over, so an intact frame costs no draw. */
    private double hazardLeft;

    public ErrorSampler(ChannelModel model, Optional<BpaCurve> bpa, RandomStream random) {
        channelRandom = random.named("channel");
        channel = model.start(channelRandom);
        memory = bpa.map(BpaHistory::new).orElse(null);
        restartDraws(random);
    }

    private ErrorSampler(ErrorSampler original) {
        channel = original.channel.copy();
        memory = original.memory == null ? null : original.memory.copy();
        channelRandom = original.channelRandom.copy();
        fates = original.fates.copy();
        positions = original.positions.copy();
        hazardLeft = original.hazardLeft;
    }

    public void decide(Transmission transmission) {
        channel.carry(transmission, channelRandom);
        double hazard = transmission.hazards().total();
        if (memory != null) {
            decideAfterRun(transmission, hazard, memory);
        } else if (hazard <= hazardLeft) {
            hazardLeft -= hazard;
        } else {
            transmission.fail(hazardLeft, positions);
            hazardLeft = fates.nextExponential();
        }
    }

    public void changeChannel(ChannelModel model) {
        ChannelState former = channel;
        fates.nextDouble(); // so that each new channel gets a stream of its own
        channelRandom = fates.named("channel");
        channel = model.start(channelRandom);
        channel.takeOver(former, channelRandom);
    }

    /** The current run goes on under the new shape. */
    public void changeBpa(Optional<BpaCurve> bpa) {
        BpaHistory former = memory;
        memory = bpa.map(shape -> former == null ? new BpaHistory(shape) : former.under(shape))
                .orElse(null);
    }

    /** Says whether the distance matters to the channel. */
    public boolean setDistance(double metres) {
        return channel instanceof Dot11gChannel dot11g && dot11g.setDistance(metres);
    }

    public ErrorSampler copy() {
        return new ErrorSampler(this);
    }

    /** Keeps the present state, and draws the future from another stream. */
    public void reseed(RandomStream random) {
        channelRandom = random.named("channel");
        channel.redraw(channelRandom);
        restartDraws(random);
    }

    private void decideAfterRun(Transmission transmission, double hazard, BpaHistory history) {
        int run = history.runAt(transmission.startNanos());
        double baseLoss = -Math.expm1(-hazard);
        boolean lost = fates.nextDouble() < baseLoss - history.bpa().adjustment(run);
        history.record(transmission.startNanos(), !lost);
        transmission.follow(run);
        if (lost) {
            // Where the first error falls, given that there is one.
            transmission.fail(ErrorHazards.hazardOf(fates.nextDouble() * baseLoss), positions);
        }
    }

    private void restartDraws(RandomStream random) {
        fates = random.named("fates");
        positions = random.named("positions");
        hazardLeft = fates.nextExponential();
    }
}
