package dev.fadewire.emulator.internal.options;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.SizedFrame;
import dev.fadewire.emulator.internal.Written;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.engine.Engine;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimelineFileTest {
    private static final long MILLI = 1_000_000;
    private static final List<String> ROWS = List.of("0 {rate=10mbit}", "1500 {rate=2.5mbit}");

    @TempDir
    Path directory;

    private int files;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,rate\n0,10mbit\n1.5,2500kbit",
                "\ufeffTime;Rate (Mbit/s)\r\n0;10\r\n\r\n1,5;2,5\r\n",
                "0.0\t10\n1.5 \t 2.5\n",
                "0,0 10,0\n1,5 2,5\n",
                "Run 7\t\n0\t10\n1.5\t2.5\n",
                "# ms kbps\n0 10000\n1500 2500 # a dip\n",
                "Report,,\ntime,rate,heat\nms,Mbps,K\n0,10,3\n1500,2.5,4\nTotal,12.5,7\n",
                "timestamp,note,throughput_MBps\n1740830400000,sat #5,1.25\n1740830401500,\"a,\nb\",0.3125\n",
                "\"ts\",\"rateMbps\"\n2025-03-01T23:59:59.5Z,10\n2025-03-02T01:00:01+01:00,2.5\n",
                "time,rate_kbit\n0,\"10,000.0\"\ntime,rate_kbit\n1.5,\"2,500\"\n"
            })
    void aTableIsReadAsPeopleWriteIt(String text) throws IOException {
        assertThat(rowsOf(options(text, ""), Direction.FORWARD)).isEqualTo(ROWS);
    }

    @Test
    void aPackedFileInUtf16IsReadAndTravelsWithItsSettings() throws IOException, ClassNotFoundException {
        Path file = directory.resolve("a,b.csv.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write("time,rate\r\n0,10mbit\r\n1.5,2.5mbit\r\n".getBytes(UTF_16));
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(Settings.DEFAULTS.with(Setting.TIMELINE, file + ",loop"));
        }
        Files.delete(file);
        Settings travelled =
                (Settings) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();

        assertThat(rowsOf(travelled, Direction.FORWARD)).isEqualTo(ROWS);
        assertThat(arrivalsMillis(travelled, 1500, 3000)).containsExactly(1504L, 3001L);
    }

    @Test
    void columnsGoToTheirDirectionsAndTheNoteSaysHow() throws IOException {
        Settings options = options(
                "t,ping_ms,uplink_kbps,loss,outage,lat\n0,41,500,0.015,0,52.1\n1,NaN,,,1,52.2\n", ",rtt=ping_ms");

        assertThat(rowsOf(options, Direction.FORWARD))
                .containsExactly("0 {channel=loss:p=1.5%, delay=20.5ms, outage=off, rate=0.5mbit}", "1000 {outage=on}");
        assertThat(rowsOf(options, Direction.REVERSE).get(0)).doesNotContain("rate");
        assertThat(options.get(Setting.TIMELINE).orElseThrow().notes().get(0))
                .contains(
                        "ping_ms as twice the delay in ms (1 without",
                        "forward-rate in kbit/s",
                        "fractions of 1",
                        "Not used: lat.");
    }

    @Test
    void thousandsOfDifferentCellsComeBackAsTheyWereWritten() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("time_ms,delay_ms,channel\n");
        List<String> expected = new ArrayList<>();
        for (long row = 0, millis = 0; row < 2000; row++, millis += random.nextInt(1000)) {
            int delay = random.nextInt(1 << 20);
            text.append(millis + "," + delay + ",ber:p=" + row + "e-9\n");
            expected.add(millis + " {channel=ber:p=" + row + "e-9, delay=" + delay + "ms}");
        }

        assertThat(rowsOf(options(text.toString(), ""), Direction.FORWARD)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    time,delay/0,20/                      |          | :2: column delay: '20' has no unit
                    time,loss/0,0.5/1,5/                  |          | :3: column loss: '5' is above 1
                    time,loss_%/0,101/                    |          | :2: column loss_%: '101' is out of range
                    time,rate/0,1mbit/2,1mbit/1,1mbit/    |          | :4: '1' is before the time above it
                    time,rate/0,1mbit/x,1mbit/            |          | :3: 'x' is not a time
                    time,rate/0,1mbit/oops/1,1mbit/       |          | :3: 'oops' is not a row
                    time,rate,latency_ms/0,1mbit,20/      |          | ',rtt=latency_ms' for a round trip
                    time,rate,dealy/0,1mbit,20ms/         |          | ',delay=dealy'
                    time,rate_kbit/0,"1,500"/             |          | :2: '1,500' may have decimals or thousands
                    time,rate_mbit/0,1,5/                 |          | :2: this row has 3 cells
                    time,rate_mbit,delay_ms/0,10,5/1,1    |          | :3: the last row lacks cells
                    time,rate_mbit/86400,1/               |          | ',start=first'
                    0 1 2/                                |          | 3 columns and no header
                    0 0/1 5/1 0/                          | ,loop    | the rate is 0 all through the loop
                    0 1/2 5/                              | ,loop=1s | shorter than the rows
                    time,power/0,3dBm/                    |          | :2: power is for stations
                    """)
    void whatIsInDoubtIsRefusedWithItsLine(String text, String keys, String message) {
        assertThatThrownBy(() -> link(options(text.replace('/', '\n'), keys == null ? "" : keys)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void framesWaitAtARateOfZeroAndTakeTheDelayOfWhenTheyAreSent() throws IOException {
        Settings options = options("time,rate_mbit,delay_ms\n0,0,5\n1,0,\n2,1,7\n", "");

        assertThat(arrivalsMillis(options, 0, 500)).containsExactly(2017L, 2027L);
    }

    @Test
    void aFrameUnderWayGoesOnAtEachNewRate() throws IOException {
        // Of its 10,000 bits, 1,000 go in the first second and none in the next.
        assertThat(arrivalsMillis(options("0 0.001\n1 0\n2 1\n", ""), 0, 1)).containsExactly(2009L, 2019L);
    }

    @Test
    void aLoopRepeatsAndTheRunStillEnds() throws IOException {
        assertThat(arrivalsMillis(options("0 1\n1 0\n", ",loop"), 995, 1500, 7000))
                .containsExactly(2005L, 2015L, 8010L);
        assertThat(arrivalsMillis(options("0 1\n1 0\n", ",loop=5s"), 1500)).containsExactly(5010L);
        assertThat(arrivalsMillis(options("0 1\n1 0\n", ""), 0, 1500)).containsExactly(10L);
    }

    @Test
    void theLookaheadIsTheLeastDelayOfAnyRow() throws IOException {
        Settings options = options("time,delay_ms,reverse-jitter\n0,20,\n1,8,\n2,30,1ms\n", ",loop");

        assertThat(link(options).leastLatencyNanos(14)).isEqualTo(7 * MILLI);
    }

    @Test
    void itIsRefusedWhereItCannotApply() throws IOException {
        Settings options = options("0 54\n1 7\n", "");

        assertThatThrownBy(() -> link(options.with(Written.settings("mac dcf"))))
                .hasMessageContaining(":2: on shared air the rate is the PHY's");
        assertThatThrownBy(() -> Plan.onlyLink(Settings.DEFAULTS, Settings.DEFAULTS)
                        .start()
                        .check(0, options))
                .hasMessageContaining("cannot be changed later");
    }

    private Settings options(String text, String keys) throws IOException {
        return Settings.DEFAULTS.with(
                Setting.TIMELINE, Files.writeString(directory.resolve(++files + ".csv"), text) + keys);
    }

    private static List<String> rowsOf(Settings options, Direction direction) {
        TimelineFile file = options.get(Setting.TIMELINE).orElseThrow();
        return IntStream.range(0, file.times().rows())
                .mapToObj(row -> file.times().nanosOf(row) / MILLI + " "
                        + new TreeMap<>(file.optionsOf(row, direction).texts(false)))
                .toList();
    }

    private static Engine<SizedFrame> link(Settings options) {
        return Plan.onlyLink(options, options).<SizedFrame>start().engine();
    }

    /** Offers a frame of 10,000 bits at each time. */
    private static List<Long> arrivalsMillis(Settings options, long... offersMillis) {
        List<Long> arrivals = new ArrayList<>();
        FrameListener<SizedFrame> listener = new FrameListener<>() {
            @Override
            public void delivered(int port, SizedFrame frame, long timeNanos) {
                arrivals.add(timeNanos / MILLI);
            }
        };
        Engine<SizedFrame> link = link(options);
        for (long millis : offersMillis) {
            link.offer(0, new SizedFrame(0, 1250), millis * MILLI, listener);
            link = link.copy();
        }
        link.advance(TimedQueue.NEVER, listener);
        return arrivals;
    }
}
