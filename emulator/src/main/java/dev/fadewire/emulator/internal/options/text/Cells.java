package dev.fadewire.emulator.internal.options.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Splits a line of a table into cells. */
public final class Cells {
    private static final String SEPARATORS = ";\t|,";
    private static final String SPREADSHEET_ERROR = "N/A|NV\\b|[A-Z/0]+[!?]";
    private static final Pattern COMMENT_LINE = Pattern.compile("\\s*#(?!" + SPREADSHEET_ERROR + ")");
    /** Matches a comment at the end of a line, but not the # in a name such as "Packet #". */
    private static final Pattern COMMENT = Pattern.compile(
            "(?<=[\\s\\d])#(?![,;|\\t\"]|$|" + SPREADSHEET_ERROR + ")(?=(?:[^\"]*+\"[^\"]*+\")*+[^\"]*+$).*");
    /** In a table separated by spaces, a unit or AM or PM belongs to the cell before it. */
    private static final Pattern CONTINUATION = Pattern.compile("[mun\u00b5]s|dBm|[AP]M");

    private static final Pattern DATE = Pattern.compile("\\[?\\d+[-./]\\d+[-./]\\d+");

    private Cells() {}

    /** Whether the whole line is a comment, and does not merely start with a spreadsheet's #N/A. */
    public static boolean isComment(String line) {
        return line.indexOf('#') >= 0 && COMMENT_LINE.matcher(line).lookingAt();
    }

    public static String withoutComment(String line) {
        return line.indexOf('#') < 0 ? line : COMMENT.matcher(line).replaceFirst("");
    }

    /** Returns the first of {@link #SEPARATORS} that the line has outside quotes, or else a space. */
    public static char separatorOf(String line) {
        String bare = line.indexOf('"') < 0 ? line : line.replaceAll("\"[^\"]*\"", "");
        for (int i = 0; i < SEPARATORS.length(); i++) {
            if (bare.indexOf(SEPARATORS.charAt(i)) >= 0) {
                return SEPARATORS.charAt(i);
            }
        }
        return ' ';
    }

    public static List<String> of(String line) {
        return of(line, separatorOf(line));
    }

    /** Splits a line, and strips the quotes and surrounding spaces from each cell. */
    public static List<String> of(String line, char separator) {
        List<String> cells = new ArrayList<>();
        boolean isQuoted = false;
        for (int start = 0, end = 0; end <= line.length(); end++) {
            if (end == line.length() || (line.charAt(end) == separator && !isQuoted)) {
                String cell = line.substring(start, end).replace("\"", "").strip();
                if (separator != ' ') {
                    cells.add(cell);
                } else if (end > start) {
                    addAmongSpaces(cells, cell);
                }
                start = end + 1;
            } else if (line.charAt(end) == '"') {
                isQuoted = !isQuoted;
            }
        }
        return cells;
    }

    private static void addAmongSpaces(List<String> cells, String word) {
        int last = cells.size() - 1;
        boolean isContinuation = last >= 0
                && word.length() > 1
                && !cells.get(last).isEmpty()
                && Character.isDigit(cells.get(last).charAt(cells.get(last).length() - 1))
                && (CONTINUATION.matcher(word).matches()
                        || (word.contains(":") && DATE.matcher(cells.get(last)).matches()));
        if (isContinuation) {
            cells.set(last, cells.get(last) + " " + word);
        } else {
            cells.add(word);
        }
    }
}
