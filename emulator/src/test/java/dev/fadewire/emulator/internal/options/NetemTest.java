package dev.fadewire.emulator.internal.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.emulator.internal.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetemTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "delay 100ms | delay=100ms jitter=0ms",
                "distribution normal LATENCY 1sec 20MS 25 | delay=1sec jitter=20ms,correlation=25%,reorder,distribution=normal",
                "sudo tc qdisc add dev netem parent 1:1 handle 10: netem loss 0.1 | channel=loss:p=0.1%",
                "drop random 1% 25% ecn | ecn=on channel=loss:p=1%,correlation=25%",
                "loss gemodel 1% 30% | channel=gemodel:p=1%,r=30%",
                "loss state 1 2 3 4 5 | channel=four-state:p13=1%,p31=2%,p32=3%,p23=4%,p14=5%",
                "gap 5 reorder 25% 50% delay 10ms | delay=10ms jitter=0ms reorder=25%,correlation=50%,gap=5",
                "corrupt 5 duplicate 1% limit 20 | queue=20 duplicate=1% corrupt=5%",
                "rate 1mbps | rate=8000000bit",
                "rate 1Kibit -14 48 5 | rate=1024bit,overhead=-14,cell=48,cell-overhead=5",
                "slot 1ms 3ms bytes 64k packets 8 | slot=2000000ns,jitter=1000000ns,bytes=65536B,frames=8,on-demand",
                "slot distribution pareto 5ms 1ms | slot=5ms,jitter=1ms,distribution=pareto,on-demand",
                "delay 50ms 20ms rate 100mbit loss 1% | rate=100000000bit delay=50ms jitter=20ms,before-rate channel=loss:p=1%,before-rate",
                "rate 0 loss 1% reorder 0% gap 0 | rate=unlimited channel=loss:p=1% reorder=0%",
                "limit 10k slot 0 | queue=10240 slot=none",
                "slot 2000 packets 0 bytes 0 | slot=2000ns,jitter=0ns,on-demand",
                "li 0x10 del 0.0 lo 1 du 2 ra 8kbit 0x10 sl 5nsecs p 010 | rate=8000bit,overhead=16 delay=0ms jitter=0ms queue=16 channel=loss:p=1%,before-rate duplicate=2% slot=5ns,jitter=0ns,frames=8,on-demand",
                "delay 10ms 2ms delay 20ms | delay=20ms jitter=2ms,reorder",
                "loss state 60 0 0 0 60 | channel=four-state:p13=40%,p31=0%,p32=0%,p23=0%,p14=60%",
                "seed 18446744073709551615 | seed=-1"
            })
    void translates(String netem, String expected) {
        Settings settings = Netem.translate(netem, note -> {});

        assertThat(settings.given().stream()
                        .map(setting -> setting.key() + "=" + settings.text(setting))
                        .collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "delay 100 | has no unit",
                "dealy 1ms | Did you mean 'delay'?",
                "loss | needs a number",
                "loss 0,5% | comma",
                "loss 101 | out of range",
                "reorder 25% | needs a delay",
                "delay 1ms distribution normal | needs a jitter",
                "delay 1ms 1ms distribution gauss | unknown distribution",
                "rate 10% | a share of a device's speed",
                "rate fast | needs a number"
            })
    void refuses(String netem, String message) {
        assertThatThrownBy(() -> Netem.translate(netem, note -> {}))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({
        "delay 10ms reorder 25% rate 1mbit, skips the delay but not the rate",
        "loss 1% duplicate 1%, can both be lost",
        "delay 1ms slot 1ms, keeps frames in order",
        "delay 9ms 1ms distribution paretonormal, deviation as stated",
        "loss state 60 0 0 0 60, cut to fit"
    })
    void announcesWhatItKeepsDifferent(String netem, String phrase) {
        List<String> notes = new ArrayList<>();
        Netem.translate(netem, notes::add);

        assertThat(notes).singleElement().asString().contains(phrase);
    }

    @Test
    void aNewLineReplacesTheOldOneAndLeavesSingleOptionsAndTheSeed() {
        Settings first = Netem.translate("delay 5ms rate 50kbit corrupt 1% seed 7", note -> {})
                .with(Setting.CORRUPT, "2%");
        Settings second = Netem.translate("loss 1%", note -> {});
        Settings changed = first.changedBy(second);

        assertThat(Stream.of(Setting.DELAY, Setting.RATE, Setting.CORRUPT, Setting.SEED, Setting.CHANNEL)
                        .map(changed::text))
                .containsExactly("0ms", "unlimited", "2%", "7", "loss:p=1%");
        assertThat(changed.changedBy(first.undoing(second)).texts(true)).isEqualTo(first.texts(true));
    }

    @Test
    void saysInOneNoteWhereItDiffers() {
        List<String> notes = new ArrayList<>();
        Netem.translate("delay 5ms loss 1%", notes::add);
        Netem.translate("limit 9 loss 1% 25% duplicate 1 5", notes::add);

        assertThat(notes)
                .singleElement()
                .asString()
                .contains("limit counts only")
                .containsOnlyOnce("correlation");
    }
}
