/** Capture files: pcap and pcapng, read and written as streams. */
@NullMarked
package dev.fadewire.serializers.capture;

import org.jspecify.annotations.NullMarked;
