package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.mac.Dcf;
import dev.fadewire.emulator.internal.phy.RadioMath;
import dev.fadewire.emulator.internal.queue.DropReason;
import org.jspecify.annotations.Nullable;

/**
 * Handles the signals that reach a station. It draws the bit errors of each PPDU that the radio has received, and
 * passes the result to the MAC.
 */
final class ReceivePath<F extends Frame> {
    private final Medium<F> medium;
    private final Station<F> station;

    // Every signal in range passes here, so the station's parts are kept at hand.
    private final int port;
    private final Transceiver<F> radio;
    private final Dcf dcf;

    /** The latest frame that an external MAC was given intact. */
    private MacHeader latestRead = MacHeader.UNREADABLE;

    private boolean sensesOthers;
    private boolean isBusy;

    /** How far on the fade was as the current reception began. */
    private double wavelengthsAtStart;

    ReceivePath(Medium<F> medium, Station<F> station) {
        this.medium = medium;
        this.station = station;
        port = station.port;
        radio = station.radio;
        dcf = station.dcf;
    }

    ReceivePath(Medium<F> medium, Station<F> station, ReceivePath<F> original) {
        this(medium, station);
        sensesOthers = original.sensesOthers;
        isBusy = original.isBusy;
        wavelengthsAtStart = original.wavelengthsAtStart;
        latestRead = original.latestRead;
    }

    /** Tells the MAC if the air has turned busy or idle, by others' signals or the station's own, and returns whether it has. */
    boolean senseCarrier(long nowNanos) {
        if (radio.sensesCarrier() != sensesOthers) {
            sensesOthers = !sensesOthers;
            if (medium.listener().hasExternalMac(port)) {
                medium.listener().carrierChanged(port, sensesOthers, nowNanos);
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

    void signalStarts(Ppdu<F> ppdu, Neighbour neighbour, Station<F> sender, long nowNanos) {
        PairFades.Path path = medium.pathOf(sender, port);
        radio.signalStarts(
                ppdu, path == null ? neighbour : faded(neighbour, path, sender), sender.receptionModel(), nowNanos);
        if (radio.hasJustLockedOn(ppdu)) {
            wavelengthsAtStart = path == null ? 0 : path.wavelengths();
        }
        senseCarrier(nowNanos);
    }

    /** Ends a signal at this station. It may overwrite {@code scratch}. */
    Audience.Outcome signalEnds(
            Ppdu<F> ppdu, Neighbour neighbour, Station<F> sender, Transmission scratch, long nowNanos) {
        Transceiver.RxFailure failure = radio.signalEnds(ppdu, nowNanos);
        boolean isReportingStation = medium.reportingStationOf(ppdu) == port;
        boolean isCollision = failure != null && failure.isCollision();
        boolean isIntact = false;
        if (failure == null || isReportingStation) {
            Transmission reception =
                    isReportingStation && ppdu.frame() != null && ppdu.addressee() == port ? sender.tx.latest : scratch;
            sender.tx.describe(ppdu, radio.endedDbm(), station.config().phy().noiseDbm(ppdu.widthMhz()), reception);
            isCollision = drawFate(ppdu, neighbour, failure, sender, reception);
            isIntact = station.receptionModel().survives(reception);
            if (isReportingStation) {
                medium.listener().ppduOutcome(ppdu, reception);
                if (isCollision) {
                    sender.tx.countCollision(ppdu);
                }
            }
            if (failure == null) {
                medium.listener().ppduReceived(port, ppdu, reception);
                passToMac(ppdu, sender, reception, nowNanos);
            }
        }
        if (senseCarrier(nowNanos) || failure == null) {
            medium.wake(port, dcf.nextEventNanos());
        }
        return isIntact ? Audience.Outcome.INTACT : isCollision ? Audience.Outcome.COLLIDED : Audience.Outcome.MISSED;
    }

    /** An ACK or a CTS names no sender, but shows that the frame which it answers was for this station. */
    void learnFromResponse(MacHeader own) {
        boolean isResponse = own.kind() == MacHeader.Kind.ACK || own.kind() == MacHeader.Kind.CTS;
        if (isResponse && !latestRead.isForGroup() && own.receiver() == latestRead.transmitter()) {
            medium.addresses().learn(latestRead.receiver(), port);
        }
    }

    /** A signal is sensed, and disturbs others, with the gain that it has as it starts. A channel's fixed SNR is always sensed. */
    private Neighbour faded(Neighbour mean, PairFades.Path path, Station<F> sender) {
        double gainDb = path.fade().gainDb(path.wavelengths());
        double milliwatts = mean.milliwatts() * RadioMath.linear(gainDb);
        boolean isAudible = (mean.isAudible() && sender.config().fixedLink() != null)
                || station.receptionModel().senses(milliwatts);
        return new Neighbour(port, mean.delayNanos(), mean.signalDbm() + gainDb, milliwatts, isAudible, mean.isTuned());
    }

    /** Returns whether the PPDU was lost in a collision. */
    private boolean drawFate(
            Ppdu<F> ppdu,
            Neighbour neighbour,
            Transceiver.@Nullable RxFailure failure,
            Station<F> sender,
            Transmission reception) {
        PairFades.Path path = medium.pathOf(sender, port);
        if (path != null) {
            reception.setFade(path.fade(), path.wavelengths(), path.dopplerHertz());
        }
        if (failure != null) {
            reception.erase(failure.label());
            return failure.isCollision();
        }
        boolean metInterference = path == null
                ? radio.exposeBody(ppdu, reception)
                : radio.exposeBody(
                        ppdu, reception, neighbour.signalDbm(), path.fade(), wavelengthsAtStart, path.wavelengths());
        reception.rewind();
        reception.setLabel(path == null ? "noise" : "fading");
        sender.channels.decide(port, reception);
        if (metInterference) {
            reception.setLabel("collision");
        }
        return metInterference && !station.receptionModel().survives(reception);
    }

    private void passToMac(Ppdu<F> ppdu, Station<F> sender, Transmission reception, long nowNanos) {
        MacHeader header = ppdu.header();
        boolean isIntact = station.receptionModel().survives(reception);
        boolean isAddressee = ppdu.addressee() == port;
        boolean delivers = medium.listener().hasExternalMac(port);
        if (delivers) {
            latestRead = isIntact ? header : latestRead;
        } else {
            if (!isIntact) {
                dcf.miss(ppdu.rate());
            } else if (isAddressee) {
                dcf.receive(header, ppdu.sender(), ppdu.rate(), nowNanos, station.tx);
            } else {
                dcf.overhear(header, ppdu.rate(), nowNanos);
            }
            delivers = header.carriesData()
                    && (isAddressee || ppdu.addressee() == AddressTable.NOBODY)
                    && !(isIntact && dcf.isDuplicate(header, ppdu.sender()));
        }
        if (delivers) {
            sender.tx.inFlight.deliverTo(port, ppdu, reception, nowNanos, medium.listener());
            medium.wake(ppdu.sender(), sender.queue.nextDeliveryNanos());
        } else if (isIntact && isAddressee && ppdu.frame() != null) {
            sender.tx.inFlight.mpduOf(ppdu).dropReason = DropReason.UNCONVERTIBLE;
        }
    }
}
