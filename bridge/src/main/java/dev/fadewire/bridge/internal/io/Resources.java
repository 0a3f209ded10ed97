package dev.fadewire.bridge.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/** Closes resources in the reverse order of their opening, so that a partly failed start is cleaned up too. */
public final class Resources implements Closeable {
    private final Deque<Closeable> opened = new ArrayDeque<>();

    public <T extends Closeable> T add(T resource) {
        opened.push(resource);
        return resource;
    }

    /** Something to undo at the end. */
    public void onClose(Closeable action) {
        opened.push(action);
    }

    /** Hands all over to a new owner, so that closing this one closes nothing. */
    public Resources transfer() {
        Resources owner = new Resources();
        owner.opened.addAll(opened);
        opened.clear();
        return owner;
    }

    @Override
    public void close() throws IOException {
        if (!opened.isEmpty()) {
            try {
                opened.pop().close();
            } finally {
                close();
            }
        }
    }
}
