package dev.fadewire.cli.manual;

import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A Markdown page of the manual.
 *
 * @param prose the lines outside its blocks
 */
public record Page(Path file, List<Block> blocks, List<String> prose) {
    private static final String FENCE = "```";
    private static final Pattern MARK = Pattern.compile("<!-- (.*\\S) +-->");
    private static final Pattern LINK = Pattern.compile("]\\(([^)\\s]+)\\)");

    /** The README, the pages in docs, and the examples' own. */
    public static List<Page> all() throws IOException {
        List<Page> pages = new ArrayList<>(List.of(read(Shell.ROOT.resolve("README.md"))));
        try (Stream<Path> docs = Files.list(Shell.ROOT.resolve("docs"));
                Stream<Path> examples = Files.walk(Shell.ROOT.resolve("examples"), 2)) {
            for (Path file : Stream.concat(docs, examples).sorted().toList()) {
                if (file.toString().endsWith(".md")) {
                    pages.add(read(file));
                }
            }
        }
        return pages;
    }

    public static Page read(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file);
        List<Block> blocks = new ArrayList<>();
        List<String> prose = new ArrayList<>();
        List<String> marks = new ArrayList<>();
        int next = 0;
        while (next < lines.size()) {
            String line = lines.get(next++);
            String place = Shell.ROOT.relativize(file) + ":" + next;
            Matcher mark = MARK.matcher(line);
            if (mark.matches()) {
                marks.add(mark.group(1));
            } else if (line.startsWith(FENCE)) {
                int length = lines.subList(next, lines.size()).indexOf(FENCE);
                if (length < 0) {
                    throw new AssertionError(place + ": the block has no end");
                }
                blocks.add(new Block(
                        place, line.substring(FENCE.length()), List.copyOf(marks), lines.subList(next, next + length)));
                marks.clear();
                next += length + 1;
            } else if (!marks.isEmpty() || line.strip().startsWith(FENCE)) {
                throw new AssertionError(place + ": a block must follow its marks at once, and must not be indented");
            } else {
                prose.add(line);
            }
        }
        return new Page(file, blocks, prose);
    }

    /** "README", "netem" for docs/netem.md, or the folder's name for an example. */
    public String name() {
        return file.startsWith(Shell.ROOT.resolve("examples"))
                ? file.getParent().getFileName().toString()
                : file.getFileName().toString().replace(".md", "");
    }

    public boolean hasCommands() {
        return blocks.stream().anyMatch(Block::isRun);
    }

    public boolean runs(String word) {
        return blocks.stream().anyMatch(block -> block.isRun() && block.text().contains(word));
    }

    /** The targets of its links within the project. */
    public List<String> links() {
        return prose.stream()
                .flatMap(line -> LINK.matcher(line).results())
                .map(link -> link.group(1))
                .filter(target -> !target.contains("://"))
                .toList();
    }

    /** The anchors of its headings, as GitHub makes them. */
    public List<String> anchors() {
        return prose.stream()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N}_ -]", "")
                        .replace(' ', '-'))
                .toList();
    }
}
