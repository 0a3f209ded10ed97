package dev.fadewire.cli.internal.inspect;

import dev.fadewire.serializers.capture.CapturedFrame;
import java.io.IOException;

/** Prints one line for each frame. */
public interface FrameLines {
    /** Frames are numbered from 1. */
    void print(long number, CapturedFrame frame, FrameFields fields) throws IOException;
}
