package dev.fadewire.emulator.internal.options.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.InputException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Reads a text file as people save it: in UTF-8, -16 or -32, with or without a byte order mark, with any line ends, and
 * perhaps gzipped.
 */
public final class TextFile {

    private TextFile() {}

    /** Its lines, without the spaces at their ends. Errors name the file. */
    public static List<String> lines(Path file, int mostBytes) {
        return text(file, mostBytes).lines().map(String::stripTrailing).toList();
    }

    public static String text(Path file, int mostBytes) {
        try (InputStream in = FileRights.current().use(file, () -> Files.newInputStream(file))) {
            byte[] bytes = in.readNBytes(mostBytes + 1);
            if (bytes.length > 1 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b) {
                try (InputStream unpacked = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
                    bytes = unpacked.readNBytes(mostBytes + 1);
                }
            }
            if (bytes.length > mostBytes) {
                throw new InputException(
                        file + " is over the limit of " + (mostBytes >> 20) + " MiB. Give a smaller file.");
            }
            return decode(bytes).replace("\ufeff", "").replace("\u001a", "").replace('\u00a0', ' ');
        } catch (NoSuchFileException e) {
            throw new InputException("there is no file " + file + ". Check the name.");
        } catch (AccessDeniedException e) {
            throw new InputException(
                    "cannot read " + file + ": " + Objects.requireNonNullElse(e.getReason(), "permission denied")
                            + ". Check that it is a file that you may read.");
        } catch (ZipException | EOFException e) {
            throw new InputException(file + " is a damaged gzip file. Recover what you can with gzip -dc.");
        } catch (IOException e) {
            throw new InputException("cannot read " + file + ". Check that it is a file that you may read.");
        }
    }

    /** A file that is bundled in the jar of this class. */
    public static String bundled(Class<?> owner, String path) {
        try (InputStream in = requireNonNull(owner.getResourceAsStream(path))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Fadewire's file formats all start with ASCII, so without a byte order mark the zero bytes show the encoding. */
    private static String decode(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        for (Map.Entry<String, String> wide : List.of(
                Map.entry("0000feff|000000..", "UTF-32BE"),
                Map.entry("fffe0000|..000000", "UTF-32LE"),
                Map.entry("feff.*|00.*", "UTF-16BE"),
                Map.entry("fffe.*|..00.*", "UTF-16LE"))) {
            if (start.matches(wide.getKey())) {
                return new String(bytes, Charset.forName(wide.getValue()));
            }
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, Charset.forName("windows-1252")); // outside comments, only a micro sign can matter
        }
    }
}
