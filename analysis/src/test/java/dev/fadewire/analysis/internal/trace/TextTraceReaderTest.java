package dev.fadewire.analysis.internal.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs and tables as people have them. Each either gives the truth, or is refused with a flag that then gives it. */
class TextTraceReaderTest {
    private static final String TRUTH = "1111100011111111111011111111111000011111";

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({
        "ping-windows-german.txt, 40, 32, NaN, one line for each ping and its summary",
        "ping-windows-dated.txt, 40, 32, 1000, its summary",
        "ping-two-runs.txt, 40, 32, 1000, in 2 runs",
        "ping-long-outage.txt, 70020, 40, 10, no summary",
        "wireshark-export.csv, 40, 32, 10, Sequence number",
        "rtt-minus-one.csv, 40, 32, NaN, rtt_ms",
        "rtt-with-units.csv, 40, 32, NaN, rtt",
        "sent-and-received-times.csv, 40, 32, 10, rx_time",
        "day-first-dates.csv, 40, 32, 1000, timestamp",
        "rtt-first.csv, 40, 32, NaN, rtt_ms"
    })
    void readsASavedFile(String name, int frames, int received, double spacingMillis, String method) {
        Trace trace = TextTraceReader.read(Path.of("src/test/resources/traces", name), name, FormatHints.NONE)
                .get(0);

        assertThat(List.of(trace.frames(), trace.arrived().cardinality())).containsExactly(frames, received);
        assertThat(trace.spacingNanos() / 1e6).isCloseTo(spacingMillis, within(1e-3));
        assertThat(trace.reading()).contains(method).endsWith(": " + (frames - received) + " lost");
    }

    /** The head, the line of a reply, that of a loss, and the foot. $0 and $1 count from 0 and 1, and $s are their seconds. */
    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
        PING h (192.0.2.2) 56(84) Bytes an Daten. ¦ 64 Bytes von h (192.0.2.2): icmp_seq=$1 ttl=64 Zeit=0,05 ms ¦ ¦ ~--- h Ping-Statistiken ---~40 Pakete übertragen, 32 empfangen, 20% Paketverlust, Zeit 39000ms ¦ 1000
        PING h (192.0.2.2) 56(84) 字节的数据。 ¦ 64 字节，来自 192.0.2.2: icmp_seq=$1 ttl=64 时间=0.03 毫秒 ¦ ¦ --- h ping 统计 ---~已发送 40 个包， 已接收 32 个包, 20% 包丢失, 耗时 39000 毫秒 ¦ 1000
        PING h (192.0.2.2): 56 data bytes ¦ 64 bytes from 192.0.2.2: icmp_seq=$0 ttl=64 time=1.2 ms ¦ Request timeout for icmp_seq $0 ¦ ^C~--- h ping statistics ---~40 packets transmitted, 32 packets received, 20.0% packet loss ¦ NaN
        PING6(56=40+8+8 bytes) ::2 --> ::1 ¦ 16 bytes from ::1, icmp_seq=$0 hlim=64 time=0.1 ms ¦ ¦ 40 packets transmitted, 32 packets received, 20.0% packet loss ¦ NaN
        PING ::1(::1) 56 data bytes ¦ 64 bytes from ::1: icmp_seq=$1 ttl=64 time=0.1 ms ¦ From ::2 icmp_seq=$1 Destination unreachable: No route ¦ 40 packets transmitted, 32 received, +8 errors, 20% packet loss, time 39000ms ¦ 1000
        $ ping h~PING h (192.0.2.2): 56 data bytes ¦ 64 bytes from 192.0.2.2: seq=$0 ttl=64 time=0.078 ms ¦ ¦ ¦ NaN
        ¦ Mar  5 10:00:$s pi ping[77]: 64 bytes from 192.0.2.2: icmp_seq=$1 ttl=64 time=1 ms ¦ ¦ Mar  5 10:00:40 pi ping[77]: 40 packets transmitted, 32 received, 20% packet loss, time 39000ms ¦ 1000
        ¦ Tue 05 Mar 2024 10:00:$s AM CET: 64 bytes from 192.0.2.2: icmp_seq=$1 ttl=64 time=1 ms ¦ Tue 05 Mar 2024 10:00:$s AM CET: no answer yet for icmp_seq=$1 ¦ ¦ 1000
        Envoi d'une requête 'Ping'  192.0.2.2 avec 32 octets de données : ¦ Réponse de 192.0.2.2 : octets=32 temps<1ms TTL=64 ¦ Délai d'attente de la demande dépassé. ¦ ~Statistiques Ping pour 192.0.2.2:~    Paquets : envoyés = 40, reçus = 32, perdus = 8 (perte 20%),~Durée approximative des boucles en millisecondes :~    Minimum = 0ms, Maximum = 0ms, Moyenne = 0ms~~C:\\Users\\me> ¦ NaN
        Обмен пакетами с 192.0.2.2 по с 32 байтами данных: ¦ Ответ от 192.0.2.2: число байт=32 время<1мс TTL=64 ¦ Превышен интервал ожидания для запроса. ¦ Статистика Ping для 192.0.2.2:~Пакетов: отправлено = 40, получено = 32, потеряно = 8~(20% потерь)~Приблизительное время приема-передачи в мс:~Минимальное = 0мсек, Максимальное = 0 мсек, Среднее = 0 мсек ¦ NaN
        192.0.2.2 に ping を送信しています 32 バイトのデータ: ¦ 192.0.2.2 からの応答: バイト数 =32 時間 =2ms TTL=64 ¦ 要求がタイムアウトしました。 ¦ 192.0.2.2 の ping 統計:~パケット数: 送信 = 40、受信 = 32、損失 = 8 (20% の損失)、 ¦ NaN
        Pinging 2001:db8::2 with 32 bytes of data: ¦ Reply from 2001:db8::2: time<1ms ¦ General failure. ¦ Ping statistics for 2001:db8::2:~Packets: Sent = 40, Received = 32, Lost = 8 (20% loss),~Control-C~^C ¦ NaN
        Pinging h [192.0.2.2] with 32 bytes of data: ¦ Reply from 192.0.2.2: bytes=32 time=2ms TTL=64 ¦ Reply from 192.0.2.1: Destination host unreachable. ¦ Ping statistics for 192.0.2.2:~Packets: Sent = 40, Received = 40, Lost = 0 (0% loss), ¦ NaN
        ¦ 05.03.2024 10:00:$s,25 Antwort von 192.0.2.2: Bytes=32 Zeit=2ms TTL=64 ¦ 05.03.2024 10:00:$s,25 Zeitüberschreitung der Anforderung. ¦ ¦ 1000
        ¦ [17000000$s.24354] h : [$0], 64 bytes, 0.050 ms (0.050 avg, 0% loss) ¦ [17000000$s.9] h : [$0], timed out (0.050 avg, 50% loss) ¦ ~h : xmt/rcv/%loss = 40/32/20%, min/avg/max = 0.055/0.057/0.060 ¦ 1000
        "No.","Time","Source","Protocol","Info" ¦ "1","$0.0","a","ICMP","Echo (ping) request  id=0x01, seq=$1/256, ttl=64"~"2","$0.1","b","ICMP","Echo (ping) reply    id=0x01, seq=$1/256, ttl=64" ¦ "1","$0.0","a","ICMP","Echo (ping) request  id=0x01, seq=$1/256, ttl=64 (no response found!)" ¦ ¦ 1000
        "No.","Time","Source","Protocol","Info" ¦ "1","$0.5","a","802.11","QoS Data, SN=$1, FN=0, Flags=.......TC"~"2","$0.6","","802.11","Acknowledgement; # 1, Flags=........C" ¦ ¦ ¦ 1000
        Zeit;Nr;Status ¦ 10:00:$s;$1;OK ¦ 10:00:$s;$1;Timeout ¦ ¦ 1000
        seq,time ¦ $1,3.5 ¦ $1,timeout ¦ ¦ NaN
        # ping -i 1 h~date,latency~# of the hall ¦ 3/5/2024 1:00:$s PM,<1ms ¦ 3/5/2024 1:00:$s PM,NaN ¦ ¦ 1000
        seq rtt ¦ $1 0,5 ¦ $1 -1 ¦ ¦ NaN
        rtt ¦ 12.5 ¦ NA ¦ ¦ NaN
        ,seq,rtt,lost ¦ $0,$1,4.5,False ¦ $0,$1,0,True ¦ ¦ NaN
        time,seq,received~ms,, ¦ $0,$1,1 ¦ $0,$1,0 ¦ ¦ 1
        time,received ¦ 45356.4000$s,1 ¦ 45356.4000$s,0 ¦ ¦ NaN
        time,loss ¦ $0,0 ¦ $0,100 ¦ ¦ 1000
        seq,error ¦ $1, ¦ $1,timeout ¦ ¦ NaN
        seq,latency ¦ $1,3 ¦ $1,Request timed out. ¦ ¦ NaN
        "seq" "rtt" ¦ "$1" $0 1.5 ¦ "$1" $0 NA ¦ ¦ NaN
        id,sent,received ¦ $1,$0.5,$0.6 ¦ $1,$0.5, ¦ ¦ 1000
        """)
    void readsALogByItsStructure(String head, String reply, String loss, String foot, double spacingMillis)
            throws IOException {
        Trace trace = read(log(head, reply, loss, foot), FormatHints.NONE);

        assertThat(bitsOf(trace)).isEqualTo(TRUTH);
        assertThat(trace.spacingNanos() / 1e6).isCloseTo(spacingMillis, within(1e-3));
        assertThat(bitsOf(read(log(head, reply, loss, foot).repeat(2), FormatHints.NONE)))
                .isEqualTo(TRUTH.repeat(2));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
        seq,rtt           ¦ $1,12.5      ¦ $1,0        ¦ --no-reply 0
        seq,rtt           ¦ $1,12.5      ¦ $1,9999     ¦ --no-reply 9999
        seq,rssi          ¦ $1,-70       ¦ $1,         ¦ --columns rtt=2
                          ¦ $1,4.5       ¦ $1,         ¦ --columns rtt=2
        seq,verloren      ¦ $1,0         ¦ $1,1        ¦ lost=2
        seq,received,lost ¦ $1,1,0       ¦ $1,0,0      ¦ --columns received=2
        seq,ack_seq       ¦ $1,$1$1      ¦             ¦ --columns seq=1
        stand             ¦ $10          ¦             ¦ --columns time=1
        """)
    void whereTwoReadingsDifferItNamesTheFlagThatSettlesIt(String head, String reply, String loss, String flag)
            throws IOException {
        String text = log(head, reply, loss, null);

        assertThatThrownBy(() -> read(text, FormatHints.NONE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(flag);
        String value = flag.substring(flag.indexOf(' ') + 1);
        FormatHints hints = flag.startsWith("--no-reply")
                ? new FormatHints(Map.of(), OptionalDouble.of(FormatHints.parseNoReply(value)), Optional.empty())
                : new FormatHints(FormatHints.parseColumns(value), OptionalDouble.empty(), Optional.empty());

        assertThat(bitsOf(read(text, hints))).isEqualTo(TRUTH);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
        seq,rtt ¦ $1,12.5 ¦ $1,1O.5 ¦ ¦ '1O.5' in line 7
        seq,rtt ¦ $1,12,5 ¦ $1, ¦ ¦ decimal
        seq,received ¦ $1,yes ¦ $1, ¦ ¦ empty or unclear
        time,received ¦ $0.5,1 ¦ $0.5,2 ¦ ¦ empty or unclear
        PING h (192.0.2.2) 56(84) bytes of data. ¦ ¦ ¦ 40 packets transmitted, 32 received, 20% packet loss ¦ without -q
        PING h (192.0.2.2) 56(84) bytes of data. ¦ 64 bytes from h: icmp_seq=$1 ttl=64 ¦ ¦ 40 packets transmitted, 39 received, 2% packet loss ¦ show 32 replies
        PING h (192.0.2.2) 56(84) bytes of data. ¦ 64 bytes from h: icmp_seq=$1 ttl=64 ¦ ¦ 99999999 packets transmitted, 32 received ¦ the limit is 20000000
        ¦ 64 bytes from h: icmp_seq=$1 ttl=64 ¦ 64 bytes from g: icmp_seq=$1 ttl=64 ¦ ¦ one host
        ¦ Reply from 192.0.2.2: bytes=32 time=2ms TTL=64 ¦ hello ¦ ¦ neither a reply
        """)
    void refusesWhatItCannotReadOrTheFileContradicts(
            String head, String reply, String loss, String foot, String phrase) {
        assertThatThrownBy(() -> read(log(head, reply, loss, foot), FormatHints.NONE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(phrase);
    }

    @Test
    void aLogThatIsCutAnywhereGivesThePartThatItHas() throws IOException {
        String whole = log(
                "PING h (192.0.2.2) 56(84) bytes of data.",
                "64 bytes from 192.0.2.2: icmp_seq=$1 ttl=64 time=1.5 ms",
                null,
                "--- h ping statistics ---~40 packets transmitted, 32 received, 20% packet loss, time 39000ms");
        for (int cut = 200; cut < whole.length() - 200; cut++) {
            assertThat(TRUTH).as("from %d", cut).endsWith(bitsOf(read(whole.substring(cut), FormatHints.NONE)));
        }
        for (int cut = 200; cut < whole.length(); cut++) {
            assertThat(TRUTH).as("up to %d", cut).startsWith(bitsOf(read(whole.substring(0, cut), FormatHints.NONE)));
        }
    }

    /** As after a lost ARP request, or behind a long queue. */
    @ParameterizedTest
    @ValueSource(ints = {10, 300})
    void repliesThatComeLongAfterTheirNoticeAreNoNewRun(int held) throws IOException {
        String text = Stream.of("no answer yet for icmp_seq=%d\n", "64 bytes from h: icmp_seq=%d ttl=64\n")
                .flatMap(line -> IntStream.rangeClosed(1, held).mapToObj(line::formatted))
                .collect(Collectors.joining());

        assertThat(bitsOf(read(text, FormatHints.NONE))).isEqualTo("1".repeat(held));
    }

    @Test
    void aHugeLineIsRefused() {
        assertThatThrownBy(() -> read("1".repeat(300_000) + "x\n", FormatHints.NONE))
                .hasMessageContaining("no trace in it");
        assertThatThrownBy(() -> read("PING h (192.0.2.2) 56(84) bytes\n" + "1, ".repeat(100_000), FormatHints.NONE))
                .hasMessageContaining("line 2 has over 1000 characters");
    }

    @Test
    void numbersThatFallFarAreSettledByTheSummaryOrTheUser() throws IOException {
        String lines = IntStream.of(50_000, 50_001, 9000, 9001)
                .mapToObj(seq -> "64 bytes from h: icmp_seq=" + seq + " ttl=64\n")
                .collect(Collectors.joining());

        assertThatThrownBy(() -> read(lines, FormatHints.NONE))
                .hasMessageContaining("--numbers wrap or --numbers restart");
        assertThat(Stream.of(FormatHints.BackwardJump.values()))
                .extracting(fall -> read(lines, new FormatHints(Map.of(), OptionalDouble.empty(), Optional.of(fall)))
                        .frames())
                .containsExactly(65_536 + 9001 - 49_999, 4);
        assertThat(read(lines + "74540 packets transmitted, 4 received, 99% packet loss\n", FormatHints.NONE)
                        .arrived()
                        .stream())
                .containsExactly(49_999, 50_000, 74_535, 74_536);
    }

    @Test
    void fpingAndATableHaveAFlowForEachHost() throws IOException {
        for (String text : List.of(
                "g : - 0.5 0.4\nh : 0.1 - 0.3 0.2\n",
                "host,seq,rtt\ng,1,\nh,1,1\ng,2,1\nh,2,\ng,3,1\nh,3,1\nh,4,2\n")) {
            assertThat(TextTraceReader.read(Files.writeString(directory.resolve("t"), text), "t", FormatHints.NONE))
                    .extracting(trace -> trace.origin().replaceAll(".* ", "") + bitsOf(trace))
                    .containsExactly("h1011", "g011");
        }
    }

    @Test
    void readsIrttsJsonPackedOrNotAndChecksItsTotals() throws IOException {
        String json = log(
                "{\"config\": {\"params\": {\"interval\": 20000000}}, \"stats\": {\"packets_sent\": 40, \"packets_received\": 32}, \"round_trips\": [",
                "{\"seqno\": $0, \"lost\": \"false\", \"delay\": {\"rtt\": 1}},",
                "{\"seqno\": $0, \"lost\": \"true_up\"},",
                "{}]}");
        Path packed = directory.resolve("t.json.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            out.write(json.getBytes(UTF_8));
        }
        Trace trace = TextTraceReader.read(packed, "t", FormatHints.NONE).get(0);

        assertThat(bitsOf(trace)).isEqualTo(TRUTH);
        assertThat(trace.spacingNanos()).isCloseTo(20e6, within(1.0));
        assertThatThrownBy(() -> read(json.replace("received\": 32", "received\": 30"), FormatHints.NONE))
                .hasMessageContaining("30 received");
        assertThatThrownBy(() -> read(json.substring(0, 900), FormatHints.NONE)).hasMessageContaining("cut off");
    }

    @ParameterizedTest
    @CsvSource({"1111, none was lost", "000, all were lost"})
    void saysPlainlyWhenThereIsNothingToFit(String text, String words) throws IOException {
        assertThat(read(text, FormatHints.NONE).reading()).endsWith(words);
    }

    private static String log(String head, String reply, String loss, String foot) {
        Stream<String> lines = IntStream.range(0, TRUTH.length())
                .boxed()
                .flatMap(i -> Stream.ofNullable(TRUTH.charAt(i) == '1' ? reply : loss)
                        .map(line -> line.replace("$0", "" + i)
                                .replace("$1", "" + (i + 1))
                                .replace("$s", "%02d".formatted(i))));
        return Stream.of(Stream.ofNullable(head), lines, Stream.ofNullable(foot))
                .flatMap(part -> part)
                .collect(Collectors.joining("\n", "", "\n"))
                .replace('~', '\n');
    }

    private Trace read(String text, FormatHints hints) throws IOException {
        return TextTraceReader.read(Files.writeString(directory.resolve("t"), text), "t", hints)
                .get(0);
    }

    static String bitsOf(Trace trace) {
        return IntStream.range(0, trace.frames())
                .mapToObj(i -> trace.arrived().get(i) ? "1" : "0")
                .collect(Collectors.joining());
    }
}
