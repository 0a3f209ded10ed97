package dev.fadewire.cli.support;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Asks tshark what is in a capture. */
public final class Tshark {
    public static final List<String> CHECKING = Shell.words(
            "tshark -n -o wlan.check_checksum:TRUE -o ip.check_checksum:TRUE -o tcp.check_checksum:TRUE -o frame.generate_md5_hash:TRUE");

    private Tshark() {}

    /** For each frame that passes the filter, the first value of each field, or "". */
    public static List<List<String>> fields(Path capture, String filter, String... fields) {
        Needs.program("tshark");
        List<List<String>> options =
                Stream.of(fields).map(field -> List.of("-e", field)).toList();
        return Shell.run(CHECKING, "-r", capture, "-Y", filter, "-T", "fields", "-E", "occurrence=f", options)
                .ok()
                .lines()
                .map(line -> List.of(line.split("\t", -1)))
                .toList();
    }

    public static List<String> column(Path capture, String filter, String field) {
        return fields(capture, filter, field).stream().map(row -> row.get(0)).toList();
    }

    public static int count(Path capture, String filter) {
        return column(capture, filter, "frame.number").size();
    }
}
