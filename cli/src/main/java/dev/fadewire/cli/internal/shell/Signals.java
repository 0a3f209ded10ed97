package dev.fadewire.cli.internal.shell;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/** Forwards signals to the user's command, which then decides whether the run ends. */
public final class Signals {
    private Signals() {}

    /** On a terminal, Ctrl-C already reaches the child, so SIGINT is not forwarded there. */
    public static void forwardTo(Process child, boolean isOnTerminal) {
        for (String name : List.of("INT", "TERM", "HUP")) {
            handle(name, name.equals("INT") && isOnTerminal ? () -> {} : () -> send(name, child));
        }
    }

    private static void send(String name, Process child) {
        try {
            new ProcessBuilder("/bin/sh", "-c", "kill -" + name + " " + child.pid()).start();
        } catch (IOException e) {
            child.destroy();
        }
    }

    /** The JDK keeps {@code sun.misc.Signal} for this purpose, but javac warns of it in a way that cannot be turned off. */
    public static void handle(String name, Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            Object proxy =
                    MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(run, 0, signal));
            signal.getMethod("handle", signal, handler)
                    .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this JDK cannot handle signals", e);
        }
    }
}
