package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Transmission;

/** How the stations in range have fared with a PPDU that has no known addressee, which decides how it is reported. */
final class Audience {
    /** What became of a PPDU at one station. */
    enum Outcome {
        INTACT,
        COLLIDED,
        MISSED
    }

    private int intact;
    private int collided;
    private boolean mayHaveCollidedAtAddressee;

    Audience copy() {
        Audience copy = new Audience();
        copy.intact = intact;
        copy.collided = collided;
        copy.mayHaveCollidedAtAddressee = mayHaveCollidedAtAddressee;
        return copy;
    }

    /** A station whose address is not known yet may be the one that a unicast frame is for. */
    void add(Outcome outcome, boolean mayBeAddressee) {
        intact += outcome == Outcome.INTACT ? 1 : 0;
        collided += outcome == Outcome.COLLIDED ? 1 : 0;
        mayHaveCollidedAtAddressee |= outcome == Outcome.COLLIDED && mayBeAddressee;
    }

    /** Marks the frame as lost unless it may have served its purpose, and returns whether a collision is the cause. */
    boolean describe(boolean isForGroup, Transmission shown) {
        boolean isCollision = mayHaveCollidedAtAddressee || (collided > 0 && intact == 0);
        if (isCollision) {
            shown.erase("collision");
        } else if (intact == 0 && !isForGroup) {
            shown.erase("no station received it");
        } else {
            shown.setCollidedStations(collided);
        }
        return isCollision;
    }
}
