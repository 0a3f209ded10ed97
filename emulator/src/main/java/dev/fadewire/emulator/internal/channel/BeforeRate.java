package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import java.util.random.RandomGenerator;

/** A loss model that frames meet as they enter a link, as in netem. Those that it loses take neither room in the queue nor time. */
public record BeforeRate(ChannelModel loss) implements ChannelModel {
    @Override
    public ChannelState start(RandomGenerator random) {
        return loss.start(random);
    }
}
