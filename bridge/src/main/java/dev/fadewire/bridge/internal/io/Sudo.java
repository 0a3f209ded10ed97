package dev.fadewire.bridge.internal.io;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.UserPrincipal;
import java.util.Optional;

/** Identifies the user who ran sudo, who should own the files that a run creates. */
public final class Sudo {
    private Sudo() {}

    /** Empty unless this process is root through sudo. */
    static Optional<String> callersName() {
        return Optional.ofNullable(System.getenv("SUDO_USER"))
                .filter(name -> !name.equals("root") && "root".equals(System.getProperty("user.name")));
    }

    /** Returns that user, if the system knows the name. */
    public static Optional<UserPrincipal> caller() {
        Optional<String> name = callersName();
        if (name.isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(
                    FileSystems.getDefault().getUserPrincipalLookupService().lookupPrincipalByName(name.get()));
        } catch (IOException unknownUser) {
            return Optional.empty();
        }
    }

    /** Gives a new file to the caller, if there is one and the file system has owners. */
    public static void handOver(Path file) {
        caller().ifPresent(user -> tryToGive(file, user));
    }

    static void tryToGive(Path file, UserPrincipal user) {
        try {
            FileOwnerAttributeView view =
                    Files.getFileAttributeView(file, FileOwnerAttributeView.class, LinkOption.NOFOLLOW_LINKS);
            if (view != null) {
                view.setOwner(user);
            }
        } catch (IOException notAllowed) {
            // Then it stays this process's own, which does no harm.
        }
    }
}
