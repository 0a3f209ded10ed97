package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Draws whether each frame of one direction is intact, damaged or erased, from the channel's error rates and any BPA.
 */
public final class ErrorSampler {
    private ChannelState channel;
    private @Nullable BpaHistory bpaHistory;
    private RandomStream channelRandom;
    private RandomStream outcomeRandom;
    private RandomStream bitPositionRandom;

    /** The hazard up to the next error. It carries over, so an intact frame costs no draw. */
    private double hazardLeft;

    public ErrorSampler(ChannelModel model, Optional<BpaCurve> bpa, RandomStream random) {
        channelRandom = random.named("channel");
        channel = model.start(channelRandom);
        bpaHistory = bpa.map(BpaHistory::new).orElse(null);
        restartDraws(random);
    }

    private ErrorSampler(ErrorSampler original) {
        channel = original.channel.copy();
        bpaHistory = original.bpaHistory == null ? null : original.bpaHistory.copy();
        channelRandom = original.channelRandom.copy();
        outcomeRandom = original.outcomeRandom.copy();
        bitPositionRandom = original.bitPositionRandom.copy();
        hazardLeft = original.hazardLeft;
    }

    public void decide(Transmission transmission) {
        channel.carry(transmission, channelRandom);
        if (bpaHistory == null) {
            draw(transmission);
        } else {
            decideWithBpa(transmission, transmission.hazards().total(), bpaHistory);
        }
    }

    public boolean hasBpa() {
        return bpaHistory != null;
    }

    /** Draws a fate from the errors that the frame has been exposed to so far, without the channel and the BPA. */
    public void draw(Transmission transmission) {
        double hazard = transmission.hazards().total();
        if (hazard <= hazardLeft) {
            hazardLeft -= hazard;
        } else {
            transmission.fail(hazardLeft, bitPositionRandom);
            hazardLeft = outcomeRandom.nextExponential();
        }
    }

    public void changeChannel(ChannelModel model) {
        ChannelState former = channel;
        outcomeRandom.nextDouble(); // so that each new channel gets a stream of its own
        channelRandom = outcomeRandom.named("channel");
        channel = model.start(channelRandom);
        channel.takeOver(former, channelRandom);
    }

    /** Replaces the BPA curve, and keeps the current run of successes or losses. */
    public void changeBpa(Optional<BpaCurve> bpa) {
        BpaHistory former = bpaHistory;
        bpaHistory = bpa.map(shape -> former == null ? new BpaHistory(shape) : former.withCurve(shape))
                .orElse(null);
    }

    /** Sets the distance between the ends, and returns whether the channel depends on it. */
    public boolean setDistance(double metres) {
        return channel instanceof WifiChannel wifi && wifi.setDistance(metres);
    }

    /** Gives a channel that fades the stream which both directions of its link share. Call it again after each new channel. */
    public void joinPath(RandomStream path, long nowNanos) {
        if (channel instanceof WifiChannel wifi) {
            wifi.joinPath(path, nowNanos);
        }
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

    private void decideWithBpa(Transmission transmission, double hazard, BpaHistory history) {
        int run = history.runAt(transmission.startNanos());
        double baseLoss = -Math.expm1(-hazard);
        boolean lost = outcomeRandom.nextDouble() < baseLoss - history.bpa().adjustment(run);
        history.record(transmission.startNanos(), !lost);
        transmission.setBpaRun(run);
        if (lost) {
            // Where the first error falls, given that there is one.
            transmission.fail(ErrorHazards.hazardOf(outcomeRandom.nextDouble() * baseLoss), bitPositionRandom);
        }
    }

    private void restartDraws(RandomStream random) {
        outcomeRandom = random.named("fates");
        bitPositionRandom = random.named("positions");
        hazardLeft = outcomeRandom.nextExponential();
    }
}
