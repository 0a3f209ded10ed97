package dev.fadewire.emulator.internal.queue;

/** The option {@code aqm}: which {@link QueueDiscipline} a port has, with its parameters. */
public sealed interface Aqm {
    /** A plain FIFO. */
    record None() implements Aqm {}

    /** As in {@code codel:target=5ms,interval=100ms}. */
    record Codel(long targetNanos, long intervalNanos) implements Aqm {}

    /** As in {@code fq-codel:flows=1024,quantum=1514}, with CoDel's keys. */
    record FqCodel(Codel codel, int flows, int quantumBytes) implements Aqm {}

    /** As in {@code pie:target=15ms,tupdate=15ms,max-burst=150ms,alpha=0.125,beta=1.25}. */
    record Pie(long targetNanos, long updateNanos, long maxBurstNanos, double alphaHertz, double betaHertz)
            implements Aqm {}
}
