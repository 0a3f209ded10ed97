package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.mac.Dcf;
import dev.fadewire.emulator.internal.queue.FrameListener;

/** Tells a station's MAC when the air turns busy or idle, by the signals of others or by its own. */
final class CarrierSense {
    private final int port;
    private final Transceiver<?> radio;
    private final Dcf dcf;
    private boolean sensesOthers;
    private boolean isBusy;

    CarrierSense(int port, Transceiver<?> radio, Dcf dcf) {
        this.port = port;
        this.radio = radio;
        this.dcf = dcf;
    }

    CarrierSense copyFor(Transceiver<?> otherRadio, Dcf otherDcf) {
        CarrierSense copy = new CarrierSense(port, otherRadio, otherDcf);
        copy.sensesOthers = sensesOthers;
        copy.isBusy = isBusy;
        return copy;
    }

    /** Looks at the radio, and returns whether the air has turned busy or idle. */
    boolean update(long nowNanos, FrameListener<?> listener) {
        if (radio.sensesCarrier() != sensesOthers) {
            sensesOthers = !sensesOthers;
            if (listener.hasExternalMac(port)) {
                listener.carrierChanged(port, sensesOthers, nowNanos);
            }
        }
        if ((sensesOthers || radio.isSending()) == isBusy) {
            return false;
        }
        isBusy = !isBusy;
        if (isBusy) {
            dcf.freeze(nowNanos, radio.isSending());
        } else {
            dcf.resume(nowNanos);
        }
        return true;
    }
}
