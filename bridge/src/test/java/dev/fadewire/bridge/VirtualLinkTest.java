package dev.fadewire.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class VirtualLinkTest {
    @Test
    void framesComeOutAtTheOtherEndAtTheirTimesWhateverIsChanged() {
        VirtualLink link = new VirtualLink(Map.of("rate", "8kbit"), Map.of("delay", "2ms"));
        link.send(End.A, new byte[] {1, 2, 3});
        link.send(End.B, new byte[] {4});
        link.change(End.B, Map.of("outage", "on"));
        link.send(End.B, new byte[] {5});

        assertThat(link.advance(Duration.ofSeconds(1)))
                .extracting(each -> each.at() + " " + each.time().toMillis() + " " + each.bytes()[0])
                .containsExactly("A 2 4", "B 3 1");
        assertThat(link.counts(End.B).lost()).containsEntry("outage", 1L);
    }

    @Test
    void aWrongOptionIsNamed() {
        assertThatThrownBy(() -> new VirtualLink(Map.of("dealy", "1ms")))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("Did you mean 'delay'");
        assertThatThrownBy(() -> new VirtualLink(Map.of("delay", "1")))
                .hasMessageStartingWith("delay: '1' has no unit");
    }
}
