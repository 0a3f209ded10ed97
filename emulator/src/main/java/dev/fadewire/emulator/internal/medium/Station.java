package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.mac.Dcf;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.queue.PortQueue;
import dev.fadewire.emulator.internal.queue.QueueConfig;
import dev.fadewire.emulator.internal.random.RandomStream;

/**
 * A station on shared air. It holds the queue, the DCF and the radio that its {@link TransmitPath} and {@link
 * ReceivePath} use.
 */
final class Station<F extends Frame> {
    final int port;
    final PortQueue<F> queue;
    final Transceiver<F> radio;
    final Dcf dcf;
    final ReceivePath<F> rx;
    final TransmitPath<F> tx;

    /** The channels that its own frames meet. */
    final PairChannels channels;

    private StationConfig config;
    private ReceptionModel receptionModel;

    Station(Medium<F> medium, int port, Medium.Member member, ReceptionModel receptionModel) {
        this.port = port;
        this.receptionModel = receptionModel;
        config = member.config();
        radio = new Transceiver<>(
                receptionModel, config.phy().noiseDbm(), member.random().named("preambles"));
        dcf = new Dcf(config.dcf(), config.rate(), member.random().named("backoff"));

        rx = new ReceivePath<>(medium, this);
        queue = new PortQueue<>(port, member.queue(), member.random());
        tx = new TransmitPath<>(medium, this);
        channels = new PairChannels(config, member.random());
    }

    Station(Medium<F> medium, Station<F> original) {
        port = original.port;
        config = original.config;
        receptionModel = original.receptionModel;
        radio = new Transceiver<>(original.radio);
        dcf = new Dcf(original.dcf);
        rx = new ReceivePath<>(medium, this, original.rx);
        queue = original.queue.copy();
        tx = new TransmitPath<>(medium, this, original.tx);
        channels = new PairChannels(original.channels);
    }

    StationConfig config() {
        return config;
    }

    ReceptionModel receptionModel() {
        return receptionModel;
    }

    void configure(QueueConfig queueConfig, StationConfig newConfig, ReceptionModel newModel) {
        config = newConfig;
        receptionModel = newModel;
        queue.configure(queueConfig);
        radio.configure(receptionModel, config.phy().noiseDbm());
        dcf.configure(config.dcf(), config.rate());
        channels.changeBpa(config.bpa());
    }

    void reseed(RandomStream random) {
        queue.reseed(random);
        radio.reseed(random.named("preambles"));
        dcf.reseed(random.named("backoff"));
        channels.reseed(random);
    }

    long nextEventNanos() {
        return Math.min(Math.min(queue.nextDeliveryNanos(), tx.sendsUntilNanos()), dcf.nextEventNanos());
    }

    /** Runs the event that is due at {@link #nextEventNanos}. */
    void runEvent(long nowNanos, FrameListener<F> listener) {
        if (queue.nextDeliveryNanos() == nowNanos) {
            queue.deliverNext(listener);
        } else if (tx.sendsUntilNanos() == nowNanos) {
            tx.endSending(nowNanos);
        } else {
            dcf.runEvent(nowNanos, tx);
        }
    }
}
