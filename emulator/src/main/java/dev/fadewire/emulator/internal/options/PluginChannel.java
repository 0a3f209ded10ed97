package dev.fadewire.emulator.internal.options;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.channel.CopyCheck;
import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelProvider;
import dev.fadewire.emulator.spi.ChannelState;
import dev.fadewire.emulator.spi.FrameOnAir;
import dev.fadewire.emulator.spi.Parameters;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a plug-in's channel model in checks, so that a mistake in it ends the run with one error that names the model.
 */
record PluginChannel(String name, String description, List<Key> keys, ChannelProvider plugin)
        implements ChannelProvider {
    @Override
    public ChannelModel create(Parameters parameters) {
        try {
            return new CheckedModel(name, requireNonNull(plugin.create(parameters), "create returned null"));
        } catch (IllegalArgumentException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        } catch (RuntimeException | LinkageError e) {
            throw failure(name, e);
        }
    }

    /** The innermost cause, with the place in the plug-in where it arose. */
    static String describe(Throwable failure) {
        if (failure.getCause() != null) {
            return describe(failure.getCause());
        }
        return failure
                + Stream.of(failure.getStackTrace())
                        .filter(frame -> Plugins.LOADER_NAME.equals(frame.getClassLoaderName()))
                        .findFirst()
                        .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
                        .orElse("");
    }

    private static InputException failure(String name, Throwable cause) {
        return new InputException(
                "the plug-in's model " + name + " has failed: " + describe(cause) + ". Fix the plug-in.");
    }

    private static <T> T call(String name, Supplier<T> work) {
        try {
            return requireNonNull(work.get(), "it returned null");
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            throw failure(name, e);
        }
    }

    private static final class CheckedModel implements ChannelModel {
        private final String name;
        private final ChannelModel model;
        private volatile boolean isKnownToCopy;

        CheckedModel(String name, ChannelModel model) {
            this.name = name;
            this.model = model;
        }

        @Override
        public ChannelState start(RandomGenerator random) {
            return new CheckedState(this, call(name, () -> model.start(random)));
        }

        @Override
        public Optional<ErrorRates> errorRates(int bytes) {
            return call(
                    name,
                    () -> model.errorRates(bytes)
                            .map(rates -> new ErrorRates(
                                    CheckedFrame.checked(rates.ber()), CheckedFrame.checked(rates.per()))));
        }

        /** Only an estimate copies channels, so only it pays for this, once. */
        synchronized void requireTrueCopies() {
            if (!isKnownToCopy && !call(name, () -> CopyCheck.passes(model))) {
                throw new InputException(
                        "a copy of the plug-in's model " + name
                                + " does not do what the original does, so an estimate would be wrong. Let copy() return a new object with all of the state, and draw only from the generator that carry() is given.");
            }
            isKnownToCopy = true;
        }
    }

    private static final class CheckedState implements ChannelState {
        private final CheckedModel model;
        private final ChannelState state;
        private final CheckedFrame checked = new CheckedFrame();

        CheckedState(CheckedModel model, ChannelState state) {
            this.model = model;
            this.state = state;
        }

        @Override
        public void carry(FrameOnAir frame, RandomGenerator random) {
            frame.setLabel(model.name);
            checked.frame = frame;
            checked.bitsLeft = frame.bits();
            try {
                state.carry(checked, random);
            } catch (RuntimeException | LinkageError | StackOverflowError e) {
                throw failure(model.name, e);
            }
        }

        @Override
        public ChannelState copy() {
            if (!model.isKnownToCopy) {
                model.requireTrueCopies();
            }
            return new CheckedState(
                    model, call(model.name, () -> requireNonNull(state.copy(), "copy() returned null")));
        }

        @Override
        public void redraw(RandomGenerator random) {
            call(model.name, () -> {
                state.redraw(random);
                return state;
            });
        }

        @Override
        public void takeOver(ChannelState former, RandomGenerator random) {
            call(model.name, () -> {
                state.takeOver(former instanceof CheckedState other ? other.state : former, random);
                return state;
            });
        }
    }

    private static final class CheckedFrame implements FrameOnAir {
        private @Nullable FrameOnAir frame;
        private int bitsLeft;

        @Override
        public long startNanos() {
            return requireNonNull(frame).startNanos();
        }

        @Override
        public long durationNanos() {
            return requireNonNull(frame).durationNanos();
        }

        @Override
        public int bits() {
            return requireNonNull(frame).bits();
        }

        @Override
        public void loseWith(double probability) {
            requireNonNull(frame).loseWith(checked(probability));
        }

        @Override
        public void exposeBits(int count, double bitErrorRate) {
            if (count < 0 || count > bitsLeft) {
                throw new IllegalArgumentException(
                        "it exposes " + count + " bits, and the frame has " + bitsLeft + " left");
            }
            bitsLeft -= count;
            requireNonNull(frame).exposeBits(count, checked(bitErrorRate));
        }

        @Override
        public void setLabel(String label) {
            requireNonNull(frame).setLabel(requireNonNull(label, "the label is null"));
        }

        private static double checked(double probability) {
            if (!(probability >= 0 && probability <= 1)) {
                throw new IllegalArgumentException(probability + " is not a probability from 0 to 1");
            }
            return probability;
        }
    }
}
