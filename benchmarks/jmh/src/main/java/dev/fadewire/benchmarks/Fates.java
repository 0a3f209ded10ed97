package dev.fadewire.benchmarks;

import dev.fadewire.emulator.internal.channel.BitByBitOracle;
import dev.fadewire.emulator.internal.channel.ErrorSampler;
import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.options.ChannelProviders;
import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The fate of one frame of 1500 bytes. */
@State(Scope.Thread)
public class Fates {
    private static final int BYTES = 1500;
    private static final long BITS_PER_SECOND = 2_000_000;
    private static final long FRAME_NANOS = 8_000_000_000L * BYTES / BITS_PER_SECOND;

    private record Sent(int bytes, int mpduBytes, TxVector txVector) implements Frame {}

    private final RandomStream random = RandomStream.of(1);
    private final Transmission transmission = new Transmission();

    // Ebert and Willig 1999, tables 4.3 and 4.4.
    private final ErrorSampler chain = judge("gilbert-elliott:good=37.729ms,bad=54.262ms,ber-bad=1.9726e-5");
    private final BitByBitOracle oracle =
            new BitByBitOracle(0.037729 * BITS_PER_SECOND, 0.054262 * BITS_PER_SECOND, 0, 1.9726e-5);

    /** Each frame has a power of its own, which gives SNRs from 20 to 26 dB. */
    private final ErrorSampler phy = judge("dot11g:rate=54,errors=nist,distance=1m");

    /** For someone who walks, at SNRs where the fades lose frames. Each frame follows the one before at once. */
    private final ErrorSampler fastest =
            judge("wifi:standard=ax,mcs=11,width=160,streams=2,snr=38dB,fading=rayleigh,speed=1.4");

    private final ErrorSampler typical = judge("wifi:standard=n,mcs=7,snr=29dB,fading=rician,k=3dB,speed=1.4");
    private final ErrorSampler nakagami = judge("wifi:standard=n,mcs=7,snr=26dB,fading=nakagami,m=2,speed=1.4");
    private final ErrorSampler slowest = judge("wifi:standard=n,mcs=0,snr=11dB,fading=rayleigh,speed=1.4");
    private final Sent plain = new Sent(BYTES, BYTES + Frame.MPDU_OVERHEAD, TxVector.NONE);
    private long nowNanos;

    private final Sent[] frames = Stream.generate(() -> new Sent(
                    BYTES,
                    BYTES + Frame.MPDU_OVERHEAD,
                    new TxVector(null, Double.NaN, false, Double.NaN, -36.6 + 6 * random.nextDouble())))
            .limit(1024)
            .toArray(Sent[]::new);
    private long count;

    /** JMH makes it. */
    public Fates() {}

    @Benchmark
    public Fate gilbertElliott() {
        return decide(chain);
    }

    @Benchmark
    public BitSet bitByBit() {
        return oracle.errors(8 * BYTES);
    }

    @Benchmark
    public Fate dot11g() {
        return decide(phy);
    }

    @Benchmark
    public Fate fadingFastest() {
        return sendNext(fastest);
    }

    @Benchmark
    public Fate fadingTypical() {
        return sendNext(typical);
    }

    @Benchmark
    public Fate fadingNakagami() {
        return sendNext(nakagami);
    }

    @Benchmark
    public Fate fadingSlowest() {
        return sendNext(slowest);
    }

    private Fate sendNext(ErrorSampler sampler) {
        transmission.begin(plain, nowNanos, 0, 0);
        sampler.decide(transmission);
        nowNanos += transmission.durationNanos();
        return transmission.fate();
    }

    private Fate decide(ErrorSampler judge) {
        count++;
        transmission.begin(
                frames[(int) count & (frames.length - 1)], count * FRAME_NANOS, FRAME_NANOS, BITS_PER_SECOND);
        judge.decide(transmission);
        return transmission.fate();
    }

    private ErrorSampler judge(String channel) {
        return new ErrorSampler(ChannelProviders.parse(channel), Optional.empty(), random);
    }
}
