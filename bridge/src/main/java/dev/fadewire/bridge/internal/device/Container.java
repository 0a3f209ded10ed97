package dev.fadewire.bridge.internal.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.bridge.internal.io.Sudo;
import dev.fadewire.emulator.internal.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.attribute.UserPrincipal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A container by its name or ID. It is looked up with its engine's own command, which knows the user's contexts and sockets.
 *
 * @param engine {@code docker} or {@code podman}
 */
record Container(String engine, String name) {
    private static final Pattern NAME = Pattern.compile("\\p{Alnum}[\\w.-]*");
    private static final Pattern PID = Pattern.compile("(?m)^pid=(\\d{1,10})$");
    private static final long PATIENCE_SECONDS = 60;

    Container {
        if (!NAME.matcher(name).matches()) {
            throw new InputException(
                    "'" + name + "' cannot name a container. Use a name or an ID from '" + engine + " ps'.");
        }
    }

    /** The ID of its first process. Under sudo, a container that root does not know may be a rootless one of the calling user. */
    long pid() {
        String answer = inspect(List.of());
        Optional<String> caller = Sudo.caller().map(UserPrincipal::getName);
        String uid = System.getenv("SUDO_UID");
        if (!PID.matcher(answer).find() && caller.isPresent() && uid != null) {
            String callers = inspect(
                    List.of("runuser", "-u", caller.get(), "--", "env", "-C", "/", "XDG_RUNTIME_DIR=/run/user/" + uid));
            answer = PID.matcher(callers).find() ? callers : answer;
        }
        Matcher pid = PID.matcher(answer);
        if (!pid.find()) {
            throw new InputException(engine + " did not find the container " + name + " ("
                    + answer.lines()
                            .filter(line -> !line.isBlank())
                            .reduce((first, later) -> later)
                            .orElse("no answer")
                            .strip()
                    + "). See '" + engine + " ps' for those that run.");
        }
        if (Long.parseLong(pid.group(1)) == 0) {
            throw new InputException(
                    "the container " + name + " is not running. Start it with '" + engine + " start " + name + "'.");
        }
        return Long.parseLong(pid.group(1));
    }

    /** What the command prints, or why it could not be run. */
    private String inspect(List<String> prefix) {
        List<String> command = new ArrayList<>(prefix);
        command.addAll(List.of(engine, "inspect", "--type", "container", "--format", "pid={{.State.Pid}}", name));
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            process.getOutputStream().close();
            if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                process.destroyForcibly();
                return "it did not answer within " + PATIENCE_SECONDS + " seconds";
            }
            try (InputStream output = process.getInputStream()) {
                return new String(output.readAllBytes(), UTF_8);
            }
        } catch (IOException e) {
            return "the command " + command.get(0) + " is not on the PATH";
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return "interrupted";
        }
    }
}
