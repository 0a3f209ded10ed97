package dev.fadewire.cli;

import dev.fadewire.analysis.internal.rare.Workers;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.cli.internal.rootless.UserNamespace;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** The entry point, and no API. It turns every failure into one line and an exit status. */
@Command(
        name = "fadewire",
        description = "Puts a wireless channel between real hosts or simulators, and shows the air in Wireshark.",
        footer = "%nStart with: fadewire demo")
public final class Main {
    private static final int FAILED = 1;
    private static final int WRONG_INPUT = 2;

    private Main() {}

    public static void main(String[] args) {
        if ("?"
                .equals(System.getProperty(
                        "user.home"))) { // a user with no name, for whom JNA would make the folder ./?
            System.setProperty("user.home", System.getenv().getOrDefault("HOME", "/"));
        }
        if (args.length > 0 && Set.of("demo", "shell").contains(args[0]) && !asksForHelp(args)) {
            UserNamespace.enterIfNeeded(); // first, since it starts the process again
        }
        System.exit(run(args, Workers::onThreads));
    }

    private static boolean asksForHelp(String[] args) {
        return Stream.of(args).takeWhile(word -> !word.equals("--")).anyMatch(Set.of("-h", "--help")::contains);
    }

    /** Runs a command, and returns its exit status. */
    public static int run(String[] args, IntFunction<Workers> workers) {
        int status = FAILED;
        try {
            StandardOutput out = StandardOutput.install();
            PluginFlag.loadFrom(args);
            status = commandLine(workers, args).execute(args);
            if (out.failure().isPresent()) {
                Terminal.complain(
                        "cannot write to standard output: " + out.failure().get() + ".");
                status = FAILED;
            }
        } catch (InputException | InvalidPathException | OutOfMemoryError e) {
            status = failed(e);
        } finally {
            StopSignal.setExitStatus(status);
        }
        return status;
    }

    /** Builds the parser. If the arguments name a command, only that one is set up, to shorten the start. */
    static CommandLine commandLine(IntFunction<Workers> workers, String... args) {
        CommandLine root = new CommandLine(new Main());
        List<Callable<Integer>> all = List.of(
                new DemoCommand(),
                new AttachCommand(),
                new LinkCommand(),
                new ShellCommand(),
                new ProxyCommand(),
                new RunCommand(),
                new ServeCommand(),
                new CtlCommand(),
                new ReplayCommand(),
                new InspectCommand(),
                new CheckCommand(),
                new CurveCommand(),
                new RatesCommand(),
                new FitCommand(),
                new SimulateCommand(),
                new EstimateCommand(workers),
                new ExtcapCommand(),
                new HomeCommand(),
                new DoctorCommand());
        List<Callable<Integer>> commands = all.stream()
                .filter(command -> args.length > 0
                        && args[0].equals(
                                command.getClass().getAnnotation(Command.class).name()))
                .findFirst()
                .map(List::of)
                .orElse(all);
        for (Callable<Integer> command : commands) {
            CommandSpec spec = CommandSpec.forAnnotatedObject(command);
            if (command instanceof CommandWithLink withLink) {
                withLink.linkOptions().addTo(spec);
            }
            root.addSubcommand(spec.name(), withHelp(spec));
        }
        withHelp(root.getCommandSpec());
        return root.setExpandAtFiles(false)
                .setParameterExceptionHandler((failure, given) -> wrongUsage(failure))
                .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure));
    }

    private static CommandSpec withHelp(CommandSpec spec) {
        spec.usageMessage()
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .width(110)
                .longOptionsMaxWidth(24);
        return spec.addOption(PluginFlag.option())
                .mixinStandardHelpOptions(true)
                .version("fadewire " + version());
    }

    static String version() {
        return String.valueOf(Main.class.getPackage().getImplementationVersion());
    }

    private static int wrongUsage(CommandLine.ParameterException failure) {
        CommandLine command = failure.getCommandLine();
        if (command.getParent() == null
                && command.getParseResult().originalArgs().isEmpty()) {
            command.usage(System.err);
            return WRONG_INPUT;
        }
        String cause = Failures.reason(failure) + ".";
        if (failure instanceof CommandLine.UnmatchedArgumentException unmatched) {
            cause = describe(unmatched.getUnmatched().get(0), command.getCommandSpec());
        }
        Terminal.complain(cause + " See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return WRONG_INPUT;
    }

    private static String describe(String argument, CommandSpec spec) {
        boolean isOption = argument.startsWith("-");
        if (!isOption && spec.subcommands().isEmpty()) {
            return "'" + argument + "' is one argument too many.";
        }
        Set<String> known =
                isOption ? spec.optionsMap().keySet() : spec.subcommands().keySet();
        return "unknown " + (isOption ? "option" : "command") + " '" + argument + "'."
                + Choices.nearest(argument, known)
                        .map(near -> " Did you mean '" + near + "'?")
                        .orElse("");
    }

    private static int failed(Throwable failure) {
        if ((failure instanceof UncheckedIOException || failure instanceof CompletionException)
                && failure.getCause() != null) {
            return failed(failure.getCause());
        }
        if (failure instanceof InvalidPathException path) {
            Terminal.complain(
                    "'" + path.getInput() + "' cannot name a file here. Choose another name, or a UTF-8 locale.");
            return WRONG_INPUT;
        }
        if (failure instanceof InputException) {
            Terminal.complain(String.valueOf(failure.getMessage()));
            return WRONG_INPUT;
        }
        if (failure instanceof OutOfMemoryError) {
            Terminal.complain("out of memory. If more frames come than a link can send, give it a smaller --queue."
                    + " Otherwise allow more, as with FADEWIRE_JAVA_OPTS=-Xmx8g.");
        } else if (failure instanceof IOException) {
            Terminal.complain(Failures.reason(failure) + ".");
        } else {
            String place = Stream.of(failure.getStackTrace())
                    .findFirst()
                    .map(frame -> " at " + frame)
                    .orElse("");
            Terminal.complain(
                    "internal error: " + failure + place + ". Please report it with the command that you ran.");
        }
        return FAILED;
    }
}
