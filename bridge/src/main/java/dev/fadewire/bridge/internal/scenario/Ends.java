package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.bridge.internal.device.InterfaceName;

/** Where a link runs, as it was written: between two endpoints, or attached to an interface. What is not given is empty. */
public record Ends(String a, String b, String attach) {
    public static Ends between(String a, String b) {
        return new Ends(a, b, "");
    }

    /** Refuses a text that cannot name an interface. */
    public static Ends attachedTo(String name) {
        InterfaceName.parse(name);
        return new Ends("", "", name);
    }
}
