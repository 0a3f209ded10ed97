package dev.fadewire.emulator.internal.options.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** A growing list of one-line texts, kept compressed in blocks. Reading is thread-safe once nothing is added. */
public final class PackedTexts implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int BLOCK_SIZE = 64;

    private final ArrayList<byte[]> blocks = new ArrayList<>();
    private final ArrayList<String> open = new ArrayList<>();

    /** Adds a text, and returns its index. */
    public int add(String text) {
        int index = blocks.size() * BLOCK_SIZE + open.size();
        open.add(text);
        if (open.size() == BLOCK_SIZE) {
            ByteArrayOutputStream block = new ByteArrayOutputStream();
            try (OutputStream out = new DeflaterOutputStream(block)) {
                out.write(String.join("\n", open).getBytes(UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            blocks.add(block.toByteArray());
            open.clear();
        }
        return index;
    }

    public String get(int index) {
        if (index / BLOCK_SIZE == blocks.size()) {
            return open.get(index % BLOCK_SIZE);
        }
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(blocks.get(index / BLOCK_SIZE)))) {
            return new String(in.readAllBytes(), UTF_8).split("\n", -1)[index % BLOCK_SIZE];
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
