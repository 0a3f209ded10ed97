package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.emulator.internal.options.Outage;
import dev.fadewire.emulator.internal.options.Setting;
import java.util.List;

/** Keeps the carriers of a link's ends in step with {@code --outage carrier}. Each end follows the options of the frames that it sends. */
final class Carriers {
    private final Relay relay;
    private final List<Endpoint> ends;
    private final WarningLog warningLog;
    private final boolean[] isDropped;

    private Carriers(Relay relay, List<Endpoint> ends, WarningLog warningLog) {
        this.relay = relay;
        this.ends = ends;
        this.warningLog = warningLog;
        isDropped = new boolean[ends.size()];
    }

    /** Sets the carriers now, and after each change of options. Call it on the loop. */
    static void follow(Relay relay, List<Endpoint> ends, WarningLog warningLog) {
        Carriers carriers = new Carriers(relay, ends, warningLog);
        relay.onChange(carriers::update);
        carriers.update();
    }

    private void update() {
        for (int port = 0; port < isDropped.length; port++) {
            boolean drops = relay.running().settings(port).get(Setting.OUTAGE) == Outage.CARRIER;
            Endpoint end = ends.get(port);
            if (drops != isDropped[port] && !end.setCarrier(!drops)) {
                warningLog.warnOnce(
                        "keeps carrier",
                        end,
                        () -> end.describe()
                                + " cannot drop a carrier, so there 'outage carrier' only loses the frames, like"
                                + " 'outage on'. For a host to notice, give it a tap: or tun: endpoint, on Linux 5.0 or later.");
            }
            isDropped[port] = drops;
        }
    }
}
