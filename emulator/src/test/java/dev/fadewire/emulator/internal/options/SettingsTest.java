package dev.fadewire.emulator.internal.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.queue.QueueLimit;
import dev.fadewire.emulator.internal.queue.Rate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class SettingsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "delay | 20ms | 20000000",
                "delay | 1.5 S | 1500000000",
                "delay | 0.1\u00b5s | 100",
                "delay | 0 | 0",
                "rate | 10mbit | 10000000",
                "rate | 1.5Gbit/s | 1500000000",
                "rate | unlimited | 0",
                "queue | 1e3 | 1000",
                "seed | -9223372036854775808 | -9223372036854775808"
            })
    void readsQuantitiesExactly(String key, String text, long expected) {
        Object value = settings(key, text).get(setting(key));

        assertThat(
                        value instanceof Rate rate
                                ? rate.bitsPerSecond()
                                : value instanceof QueueLimit limit ? limit.frames() : value)
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "delay | 20 | has no unit. Write a time as in 20ms",
                "delay | -1ms | out of range",
                "delay | 1e999s | out of range",
                "delay | 20mbit | unknown unit 'mbit'",
                "rate | 10 | has no unit",
                "rate | 10mbps | bytes to tc",
                "rate | 0mbit | out of range",
                "queue | 1.5 | no whole number",
                "damaged | keep | Use one of: deliver, drop",
                "channel | gilbert:good=1s | Use one of: ber, dot11g, four-state",
                "channel | los:p=1% | Did you mean 'loss'?",
                "channel | loss | loss needs p",
                "channel | loss:p=1.5 | p: '1.5' is out of range",
                "channel | loss:p=101% | out of range",
                "channel | loss:p=NaN | is not a probability",
                "channel | loss:p=0,5% | comma in a number",
                "channel | loss:p=1%,p=2% | given 2 times",
                "channel | gilbert-elliott:god=1s,bad=1s,ber-bad=1 | unknown key 'god'. Did you mean 'good'?",
                "channel | gilbert-elliott:good=0s,bad=1s,ber-bad=1 | good: '0s' is out of range",
                "channel | dot11g:rate=50,snr=9dB | no rate '50'",
                "channel | dot11g:rate=54 | needs snr or distance",
                "channel | dot11g:snr=9dB,distance=3m | both snr and distance",
                "channel | dot11g:snr=9 | as in 19dB",
                "channel | rayleigh:snr=9dB,thresholds=8dB/3dB,speed=1 | does not rise",
                "bpa | erf:scale=2 | out of range",
                "bpa | table:0=0.1 | unknown key '0'",
                "bpa | table:ttl=1s | is empty"
            })
    void namesTheCauseAndTheFix(String key, String text, String message) {
        assertThatThrownBy(() -> settings(key, text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void ignoresLetterCaseAndSpaces() {
        assertThat(settings("channel", " DOT11G: Rate = 54Mbit , SNR=19 DB,").get(Setting.CHANNEL))
                .isEqualTo(settings("channel", "dot11g:rate=54,snr=19dB").get(Setting.CHANNEL));
    }

    public static Settings settings(String... keysAndValues) {
        Settings settings = Settings.DEFAULTS;
        for (int i = 0; i < keysAndValues.length; i += 2) {
            settings = settings.with(setting(keysAndValues[i]), keysAndValues[i + 1]);
        }
        return settings;
    }

    private static Setting<?> setting(String key) {
        return Setting.ALL.stream()
                .filter(setting -> setting.key().equals(key))
                .findFirst()
                .orElseThrow();
    }
}
