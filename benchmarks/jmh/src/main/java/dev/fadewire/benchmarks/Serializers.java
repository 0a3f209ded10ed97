package dev.fadewire.benchmarks;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Dot11Builder;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapBuilder;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** One data frame of 1500 bytes behind a radiotap header. */
@State(Scope.Thread)
public class Serializers {
    private final RadiotapBuilder radiotap = Radiotap.builder()
            .set(RadiotapField.TSFT, 1)
            .set(RadiotapField.FLAGS, RadiotapFlags.FCS_AT_END)
            .set(RadiotapField.RATE, 108)
            .set(RadiotapField.SIGNAL_DBM, -60);
    private final Dot11Builder frame = Dot11Frame.builder(FrameKind.DATA)
            .receiver(MacAddress.BROADCAST)
            .body(ByteBuffer.allocate(1508).put(0, HexFormat.of().parseHex("aaaa030000000800")))
            .withFcs();
    private final ByteBuffer bytes = ByteBuffer.allocate(2000);

    /** JMH makes it. */
    public Serializers() {}

    @Setup
    public void fill() {
        write();
    }

    @Benchmark
    public ByteBuffer write() {
        radiotap.writeTo(bytes.clear());
        frame.writeTo(bytes);
        return bytes.flip();
    }

    @Benchmark
    public void read(Blackhole sink) throws FormatException {
        RadioFrame radio = RadioFrame.find(LinkType.RADIOTAP, bytes).orElseThrow();
        sink.consume(radio.fcs());
        sink.consume(radio.rateMbit());
        sink.consume(radio.frame().sequence());
    }
}
