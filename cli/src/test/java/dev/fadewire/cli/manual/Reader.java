package dev.fadewire.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** Follows a page from top to bottom: it saves the files, types the commands, and compares what they print. */
public final class Reader implements AutoCloseable {
    private static final String PROMPT = "$ ";
    private static final String CTRL_C = "^C";

    /** A command that keeps running, and how many characters of its output the page has shown. */
    private record Terminal(Running command, int shown) {}

    private final Sandbox sandbox;
    private final Deque<Terminal> terminals = new ArrayDeque<>();

    public Reader(Path folder) throws IOException {
        sandbox = new Sandbox(folder);
    }

    public void follow(Page page) throws IOException {
        for (Block block : page.blocks()) {
            Optional<String> file = block.valueOf(Block.FILE);
            if (file.isPresent()) {
                sandbox.write(file.get(), block.text());
            } else if (block.isRun()) {
                follow(block);
            }
        }
        for (Terminal terminal : terminals) {
            terminal.command().stop().ok();
        }
    }

    @Override
    public void close() throws IOException {
        terminals.forEach(terminal -> terminal.command().close());
        sandbox.close();
    }

    private void follow(Block block) {
        List<String> lines = block.lines();
        int start = nextPrompt(lines, 0);
        if (start > 0) {
            endOldestTerminal(block, lines.subList(0, start));
        }
        while (start < lines.size()) {
            int output = start + 1;
            while (lines.get(output - 1).endsWith("\\")) {
                output++;
            }
            int end = nextPrompt(lines, output);
            String command = String.join("\n", lines.subList(start, output)).substring(PROMPT.length());
            ShownOutput shown = new ShownOutput(lines.subList(output, end), block.has(Block.NUMBERS_VARY));
            boolean isLast = end == lines.size();
            if (isLast && block.has(Block.KEEPS_RUNNING)) {
                openTerminal(block, command, shown);
            } else {
                try (Running running = sandbox.start(command)) {
                    Shell.Result result = running.await();
                    compare(block, command, shown, result.out());
                    assertStatus(block, result, isLast);
                }
            }
            start = end;
        }
    }

    private void openTerminal(Block block, String command, ShownOutput shown) {
        assertThat(shown.lines())
                .as("%s: the output that tells when the command is ready", block.place())
                .isNotEmpty();
        Running running = sandbox.start("exec " + command);
        try {
            Shell.await(block.place(), () -> shown.matches(running.out()) || !running.isAlive());
        } finally {
            String printed = running.out();
            terminals.add(new Terminal(running, printed.length()));
            compare(block, command, shown, printed);
        }
    }

    private void endOldestTerminal(Block block, List<String> lines) {
        assertThat(terminals)
                .as("%s: a command that this output could come from", block.place())
                .isNotEmpty();
        Terminal terminal = terminals.remove();
        try (Running running = terminal.command()) {
            boolean isInterrupted = lines.get(0).equals(CTRL_C);
            if (isInterrupted) {
                running.signal("INT");
            }
            Shell.Result result = running.await();
            compare(
                    block,
                    "the command that kept running",
                    new ShownOutput(lines.subList(isInterrupted ? 1 : 0, lines.size()), block.has(Block.NUMBERS_VARY)),
                    result.out().substring(terminal.shown()));
            assertStatus(block, result, lines.size() == block.lines().size());
        }
    }

    private static void compare(Block block, String command, ShownOutput shown, String printed) {
        assertThat(block.valueOf(Block.NOT_COMPARED).isPresent() || shown.matches(printed))
                .withFailMessage(
                        "%s: %s%nThe page shows:%n%s%nIt printed:%n%s",
                        block.place(), command, String.join("\n", shown.lines()), printed)
                .isTrue();
    }

    private static void assertStatus(Block block, Shell.Result result, boolean isLast) {
        assertThat(result.status())
                .as("%s: the exit status after %s", block.place(), result.out())
                .isEqualTo(block.valueOf(Block.EXIT_STATUS)
                        .filter(status -> isLast)
                        .map(Integer::parseInt)
                        .orElse(0));
    }

    private static int nextPrompt(List<String> lines, int from) {
        int index = from;
        while (index < lines.size() && !lines.get(index).startsWith(PROMPT)) {
            index++;
        }
        return index;
    }
}
