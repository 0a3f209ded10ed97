package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Applies a filter to the frames of one port. Only the first fragment of a datagram has its ports, so the fragment that
 * comes first decides for the others. Not thread-safe.
 */
public final class Classifier {
    /** So many datagrams may be under way at once. */
    private static final int MAX_DATAGRAMS = 1024;

    /** How long Linux waits for the rest of a datagram. */
    private static final long REASSEMBLY_TIMEOUT_NANOS = 30_000_000_000L;

    /** A datagram of which a fragment has come. Reusable. */
    private static final class Datagram {
        long hash;
        long sinceNanos;
        boolean hasFirstFragment;
        boolean matches;

        Datagram set(long newHash, long nowNanos, boolean isFirstFragment, boolean verdict) {
            hash = newHash;
            sinceNanos = nowNanos;
            hasFirstFragment = isFirstFragment;
            matches = verdict;
            return this;
        }
    }

    /** The most recent fragmented datagrams. Once the list is full, the oldest is overwritten. */
    private final List<Datagram> datagrams = new ArrayList<>();

    private int latest = -1;
    private boolean hasWarnedOfTags;
    private boolean hasWarnedOfOrder;

    public boolean matches(FrameFilter filter, Frame frame, long nowNanos, Warnings warnings) {
        NetworkView view = frame.network();
        boolean isFragment = view.isFragment();
        boolean isFirstFragment = view.transportOffset() != NetworkView.NONE;
        long hash = isFragment ? view.datagramHash() : 0;
        boolean verdict = filter.test().matches(frame, view);
        if (!hasWarnedOfTags
                && !filter.mentionsVlan()
                && view.behindTags(0).vlanId() != NetworkView.NONE
                && filter.test().matches(frame, view.untagged()) != verdict) {
            hasWarnedOfTags = true;
            warnings.warn("the filter has " + (verdict ? "taken" : "spared") + " a frame for its VLAN tag alone: as in"
                    + " tcpdump, a test looks behind a tag only after the word vlan. Write 'TEST or (vlan and TEST)'.");
        }
        return isFragment ? matchFragment(hash, isFirstFragment, verdict, nowNanos, warnings) : verdict;
    }

    public Classifier copy() {
        Classifier copy = new Classifier();
        datagrams.forEach(each -> copy.datagrams.add(
                new Datagram().set(each.hash, each.sinceNanos, each.hasFirstFragment, each.matches)));
        copy.latest = latest;
        return copy;
    }

    /** A second first fragment starts a new datagram, whose sender has used the identification again. */
    private boolean matchFragment(
            long hash, boolean isFirstFragment, boolean verdict, long nowNanos, Warnings warnings) {
        Datagram known = find(hash, nowNanos);
        if (known == null || (isFirstFragment && known.hasFirstFragment)) {
            latest = (latest + 1) % MAX_DATAGRAMS;
            if (latest == datagrams.size()) {
                datagrams.add(new Datagram());
            }
            return datagrams.get(latest).set(hash, nowNanos, isFirstFragment, verdict).matches;
        }
        known.hasFirstFragment |= isFirstFragment;
        if (isFirstFragment && verdict != known.matches && !hasWarnedOfOrder) {
            hasWarnedOfOrder = true;
            warnings.warn(
                    "the filter has " + (verdict ? "spared" : "taken") + " a datagram without seeing its ports,"
                            + " since a later fragment came before the first. Filter by address where fragments come out of order.");
        }
        return known.matches;
    }

    private @Nullable Datagram find(long hash, long nowNanos) {
        for (int age = 0; age < datagrams.size(); age++) {
            Datagram datagram = datagrams.get(Math.floorMod(latest - age, MAX_DATAGRAMS));
            if (datagram.hash == hash) {
                return nowNanos - datagram.sinceNanos < REASSEMBLY_TIMEOUT_NANOS ? datagram : null;
            }
        }
        return null;
    }

    /** Receives a warning when the filter decides in a way that its author probably did not intend. */
    public interface Warnings {
        default void warn(String sentence) {}
    }
}
