package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives each frame of one direction its fate, from what the channel exposes it to and from any BPA. */
public final class Judge {
    private Channel channel;
    private @Nullable RunMemory memory;
    private RandomStream fates;
    private RandomStream positions;

    /** The hazard up to the next error. It carries over, so an intact frame costs no draw. */
    private double hazardLeft;

    public Judge(ChannelModel model, Optional<Bpa> bpa, RandomStream random) {
        channel = model.start(random.named("channel"));
        memory = bpa.map(RunMemory::new).orElse(null);
        restartDraws(random);
    }

    private Judge(Judge original) {
        channel = original.channel.copy();
        memory = original.memory == null ? null : original.memory.copy();
        fates = original.fates.copy();
        positions = original.positions.copy();
        hazardLeft = original.hazardLeft;
    }

    public void decide(Transmission transmission) {
        channel.carry(transmission);
        double hazard = transmission.exposure().total();
        if (memory != null) {
            decideAfterRun(transmission, hazard, memory);
        } else if (hazard <= hazardLeft) {
            hazardLeft -= hazard;
        } else {
            transmission.fail(hazardLeft, positions);
            hazardLeft = fates.exponential();
        }
    }

    public void changeChannel(ChannelModel model) {
        Channel former = channel;
        fates.uniform(); // so that each new channel gets a stream of its own
        channel = model.start(fates.named("channel"));
        channel.takeOver(former);
    }

    /** The current run goes on under the new shape. */
    public void changeBpa(Optional<Bpa> bpa) {
        RunMemory former = memory;
        memory = bpa.map(shape -> former == null ? new RunMemory(shape) : former.under(shape))
                .orElse(null);
    }

    /** Says whether the distance matters to the channel. */
    public boolean setDistance(double metres) {
        return channel.setDistance(metres);
    }

    public Judge copy() {
        return new Judge(this);
    }

    /** Keeps the present state, and draws the future from another stream. */
    public void reseed(RandomStream random) {
        channel.reseed(random.named("channel"));
        restartDraws(random);
    }

    private void decideAfterRun(Transmission transmission, double hazard, RunMemory history) {
        int run = history.runAt(transmission.startNanos());
        double baseLoss = -Math.expm1(-hazard);
        boolean lost = fates.uniform() < baseLoss - history.bpa().adjustment(run);
        history.record(transmission.startNanos(), !lost);
        transmission.follow(run);
        if (lost) {
            // Where the first error falls, given that there is one.
            transmission.fail(Exposure.hazardOf(fates.uniform() * baseLoss), positions);
        }
    }

    private void restartDraws(RandomStream random) {
        fates = random.named("fates");
        positions = random.named("positions");
        hazardLeft = fates.exponential();
    }
}
