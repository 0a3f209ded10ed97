package dev.fadewire.bridge.internal.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BufferedCaptureTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void readersThatComeAndGoLeaveNoBuffersBehind(boolean breaksOff) throws IOException {
        serveOneReader(breaksOff);
        long before = directBuffers();

        for (int reader = 0; reader < 20; reader++) {
            serveOneReader(breaksOff);
        }

        assertThat(directBuffers()).isLessThanOrEqualTo(before);
    }

    /** Its backlog fills several chunks before its thread starts. */
    private static void serveOneReader(boolean breaksOff) throws IOException {
        WritableByteChannel channel = Channels.newChannel(OutputStream.nullOutputStream());
        if (breaksOff) {
            channel.close();
        }
        try (BufferedCapture capture =
                new BufferedCapture(new StreamDestination(channel), Capture.Mode.REPLAY, failure -> {})) {
            for (int block = 0; block < 5000; block++) {
                capture.write(Destination.header());
            }
            capture.start();
            capture.stopTaking();
            capture.awaitWritten(0);

            assertThat(capture.totals().dropped() == 5000).isEqualTo(breaksOff);
        }
    }

    private static long directBuffers() {
        return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .mapToLong(BufferPoolMXBean::getCount)
                .sum();
    }
}
