package dev.fadewire.emulator.internal.options;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the header of a measured trace among titles and comments, and tells where the rows begin. */
final class HeaderSearch {
    /** A line with so many known names is surely a header. */
    private static final int SURE = 2;

    private final TimelineKeys keys;
    private @Nullable TimelineLayout header;
    private long knownNames;
    private boolean isHeaderAComment;
    private int skippedLine;

    HeaderSearch(TimelineKeys keys) {
        this.keys = keys;
    }

    /** Takes a line above the rows. It is the header unless a better one follows, or else the header's units. */
    void offer(String line, int number, boolean isComment) {
        TimelineLayout candidate = TimelineLayout.ofHeader(line, number);
        long known = candidate.knownNames(keys);
        Optional<TimelineLayout> withUnits =
                header == null || knownNames == 0 ? Optional.empty() : header.withUnits(line);
        if (withUnits.isPresent() && candidate.names().stream().noneMatch(TimelineLayout::namesAnOption)) {
            header = withUnits.get();
            knownNames = header.knownNames(keys);
        } else if (replacesHeader(candidate, known, isComment)) {
            header = candidate;
            knownNames = known;
            isHeaderAComment = isComment;
            skippedLine = 0;
        } else if (!isComment) {
            skippedLine = number;
        }
    }

    /** The table's layout, if this line is its first row. */
    Optional<TimelineLayout> layoutIfRow(String line, int number) {
        Optional<TimelineLayout> bare = TimelineLayout.ofRow(line, number);
        if (header == null || header.isLoneName()) {
            return bare.filter(row -> row.names().size() > 1 || header == null || knownNames > 0);
        }
        List<String> names = header.names();
        List<String> cells = header.cellsOf(line);
        boolean isAsWide = cells.size() == names.size();
        boolean isRow = bare.isPresent()
                || (knownNames >= SURE
                        && cells.stream().anyMatch(TimeCells::isTime)
                        && TimelineLayout.ofHeader(line, number).knownNames(keys) < SURE);
        boolean isSentence = header.separator() == ' ' && knownNames < names.size();
        if (isRow && (isAsWide || (knownNames >= SURE && !isHeaderAComment && !isSentence))) {
            return Optional.of(header);
        }
        return bare.map(row -> knownNames > 0 && row.names().size() == names.size()
                ? new TimelineLayout(row.separator(), names, row.line())
                : row);
    }

    /** The last line between the header and the rows that was passed over, or 0. */
    int skippedLine() {
        return skippedLine;
    }

    private boolean replacesHeader(TimelineLayout candidate, long known, boolean isComment) {
        if (isComment) {
            return known > 0 && (knownNames == 0 || (isHeaderAComment && known >= knownNames));
        }
        return isHeaderAComment ? known > 0 || !candidate.isLoneName() : knownNames < SURE || known >= SURE;
    }
}
