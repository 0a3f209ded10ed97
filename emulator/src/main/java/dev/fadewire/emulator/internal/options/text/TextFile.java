package dev.fadewire.emulator.internal.options.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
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
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Reads a text file as people save it: in UTF-8, -16 or -32, with or without a byte order mark, with any line ends, and
 * perhaps gzipped.
 */
public final class TextFile {

    private static final int START_BYTES = 4;
    private static final int LONGEST_LINE_CHARS = 100_000;

    private interface Reading<T> {
        T from(PushbackInputStream in) throws IOException;
    }

    private TextFile() {}

    /** Its lines, without the spaces at their ends. Errors name the file. */
    public static List<String> lines(Path file, int mostBytes) {
        return text(file, mostBytes).lines().map(String::stripTrailing).toList();
    }

    public static String text(Path file, int mostBytes) {
        return read(file, in -> {
            byte[] bytes = in.readNBytes(mostBytes + 1);
            if (bytes.length > mostBytes) {
                throw new InputException(
                        file + " is over the limit of " + (mostBytes >> 20) + " MiB. Give a smaller file.");
            }
            return tidied(
                    wideCharsetOf(bytes).map(wide -> new String(bytes, wide)).orElseGet(() -> decodeNarrow(bytes)));
        });
    }

    /**
     * Passes on each line with its number from 1, and holds only one at a time.
     *
     * @return whether the last line ends in a line break
     */
    public static boolean forEachLine(Path file, ObjIntConsumer<String> action) {
        return read(file, in -> {
            Optional<Charset> wide = wideCharsetOf(peek(in));
            Reader reader = new InputStreamReader(in, wide.orElse(ISO_8859_1));
            StringBuilder line = new StringBuilder();
            char[] chars = new char[8192];
            int number = 1;
            char before = 0;
            for (int count = reader.read(chars); count >= 0; count = reader.read(chars)) {
                for (int i = 0; i < count; before = chars[i++]) {
                    if (chars[i] == '\r' || (chars[i] == '\n' && before != '\r')) {
                        action.accept(take(line, wide.isPresent()), number++);
                    } else if (chars[i] != '\n') {
                        line.append(chars[i]);
                    }
                }
                if (line.length() > LONGEST_LINE_CHARS) {
                    throw new InputException(file + ":" + number + ": this line has over " + LONGEST_LINE_CHARS
                            + " characters. Give a text file with a line for each row.");
                }
            }
            String last = take(line, wide.isPresent());
            if (!last.isEmpty()) {
                action.accept(last, number);
            }
            return last.isEmpty();
        });
    }

    private static <T> T read(Path file, Reading<T> reading) {
        try (InputStream in = FileRights.current().use(file, () -> Files.newInputStream(file))) {
            PushbackInputStream raw = new PushbackInputStream(in, START_BYTES) {
                @Override
                public int available() {
                    return 1; // gzip looks for a further member only then, and a pipe cannot tell
                }
            };
            byte[] start = peek(raw);
            boolean isPacked = start.length > 1 && start[0] == 0x1f && start[1] == (byte) 0x8b;
            try (PushbackInputStream plain =
                    isPacked ? new PushbackInputStream(new GZIPInputStream(raw, 8192), START_BYTES) : raw) {
                return reading.from(plain);
            }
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

    private static byte[] peek(PushbackInputStream in) throws IOException {
        byte[] start = in.readNBytes(START_BYTES);
        in.unread(start);
        return start;
    }

    /** Empties a line, whose characters are still its bytes unless the encoding is wide. */
    private static String take(StringBuilder line, boolean isWide) {
        String text = line.toString();
        line.setLength(0);
        boolean isAscii = true;
        for (int i = 0; i < text.length(); i++) {
            isAscii &= text.charAt(i) < 0x80;
        }
        return tidied(isWide || isAscii ? text : decodeNarrow(text.getBytes(ISO_8859_1)));
    }

    private static String tidied(String text) {
        return text.replace("\ufeff", "").replace("\u001a", "").replace('\u00a0', ' ');
    }

    /** Fadewire's file formats all start with ASCII, so without a byte order mark the zero bytes show the encoding. */
    private static Optional<Charset> wideCharsetOf(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(START_BYTES, bytes.length));
        for (Map.Entry<String, String> wide : List.of(
                Map.entry("0000feff|000000..", "UTF-32BE"),
                Map.entry("fffe0000|..000000", "UTF-32LE"),
                Map.entry("feff.*|00.*", "UTF-16BE"),
                Map.entry("fffe.*|..00.*", "UTF-16LE"))) {
            if (start.matches(wide.getKey())) {
                return Optional.of(Charset.forName(wide.getValue()));
            }
        }
        return Optional.empty();
    }

    private static String decodeNarrow(byte[] bytes) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, Charset.forName("windows-1252")); // outside comments, only a micro sign can matter
        }
    }
}
