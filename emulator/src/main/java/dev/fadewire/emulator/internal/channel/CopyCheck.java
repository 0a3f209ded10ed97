package dev.fadewire.emulator.internal.channel;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import java.util.Arrays;

/** Tests a model's {@code copy()}. It detects a copy that shares state with its original, or lacks some of it. */
public final class CopyCheck {
    private static final int ROUNDS = 200;
    private static final int FRAMES_IN_A_ROUND = 50;

    /** The gaps between frames cover a microsecond to a second, since the model's own time scale is not known. */
    private static final int GAP_DOUBLINGS = 21;

    private record Probe(int bytes, int mpduBytes) implements Frame {}

    private CopyCheck() {}

    /** Whether a copy treats the next frames just as its original does, when both draw the same numbers. */
    public static boolean passes(ChannelModel model) {
        ChannelState original = model.start(RandomStream.of(0));
        long startNanos = 0;
        for (int round = 0; round < ROUNDS; round++) {
            long gapNanos = 1000L << (round % GAP_DOUBLINGS);
            ChannelState copy = requireNonNull(original.copy(), "copy() returned null");
            if (!Arrays.equals(
                    losses(original, round, startNanos, gapNanos), losses(copy, round, startNanos, gapNanos))) {
                return false;
            }
            startNanos += FRAMES_IN_A_ROUND * gapNanos;
        }
        return true;
    }

    private static double[] losses(ChannelState channel, long seed, long startNanos, long gapNanos) {
        RandomStream random = RandomStream.of(seed);
        Transmission transmission = new Transmission();
        double[] losses = new double[FRAMES_IN_A_ROUND];
        for (int i = 0; i < losses.length; i++) {
            transmission.begin(new Probe(100, 100), startNanos + i * gapNanos, Math.min(gapNanos, 1_000_000), 0);
            channel.carry(transmission, random);
            losses[i] = transmission.lossProbability();
        }
        return losses;
    }
}
