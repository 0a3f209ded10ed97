package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.queue.DropReason;
import org.jspecify.annotations.Nullable;

/**
 * Handles the signals that reach a station. It draws the bit errors of each PPDU that the radio has received, and
 * passes the result to the MAC.
 */
final class ReceivePath<F extends Frame> {
    private final Medium<F> medium;
    private final Station<F> station;

    ReceivePath(Medium<F> medium, Station<F> station) {
        this.medium = medium;
        this.station = station;
    }

    void signalStarts(Ppdu<F> ppdu, Neighbour neighbour, Station<F> sender, long nowNanos) {
        station.radio.signalStarts(ppdu, neighbour, sender.receptionModel(), nowNanos);
        station.carrier.update(nowNanos, medium.listener());
    }

    /** Ends a signal at this station. It may overwrite {@code scratch}. */
    void signalEnds(Ppdu<F> ppdu, Neighbour neighbour, Station<F> sender, Transmission scratch, long nowNanos) {
        Transceiver.RxFailure failure = station.radio.signalEnds(ppdu, neighbour, nowNanos);
        boolean isReportingStation = medium.reportingStationOf(ppdu) == station.port;
        if (failure == null || isReportingStation) {
            Transmission reception = isReportingStation && ppdu.frame() != null && ppdu.addressee() == station.port
                    ? sender.tx.latest
                    : scratch;
            sender.tx.describe(
                    ppdu, neighbour.signalDbm(), station.config().phy().noiseDbm(), reception);
            boolean isCollision = drawFate(ppdu, failure, sender, reception);
            if (isReportingStation) {
                medium.listener().ppduOutcome(ppdu, reception);
                if (isCollision && (ppdu.frame() != null || ppdu.header().kind() == MacHeader.Kind.RTS)) {
                    sender.queue.counters().countCollision();
                }
            }
            if (failure == null) {
                medium.listener().ppduReceived(station.port, ppdu, reception);
                passToMac(ppdu, sender, reception, nowNanos);
            }
        }
        if (station.carrier.update(nowNanos, medium.listener()) || failure == null) {
            medium.wake(station.port, station.dcf.nextEventNanos());
        }
    }

    /** Returns whether the PPDU was lost in a collision. */
    private boolean drawFate(
            Ppdu<F> ppdu, Transceiver.@Nullable RxFailure failure, Station<F> sender, Transmission reception) {
        if (failure != null) {
            reception.erase(failure.label());
            return failure.isCollision();
        }
        boolean metInterference = station.radio.exposeBody(ppdu, reception);
        reception.rewind();
        reception.setLabel("noise");
        sender.channels.decide(station.port, reception);
        if (metInterference) {
            reception.setLabel("collision");
        }
        return metInterference && !station.receptionModel().survives(reception);
    }

    private void passToMac(Ppdu<F> ppdu, Station<F> sender, Transmission reception, long nowNanos) {
        MacHeader header = ppdu.header();
        boolean isIntact = station.receptionModel().survives(reception);
        boolean isAddressee = ppdu.addressee() == station.port;
        boolean delivers = medium.listener().hasExternalMac(station.port);
        if (!delivers) {
            if (!isIntact) {
                station.dcf.miss(ppdu.rate());
            } else if (isAddressee) {
                station.dcf.receive(header, ppdu.sender(), ppdu.rate(), nowNanos, station.tx);
            } else {
                station.dcf.overhear(header, ppdu.rate(), nowNanos);
            }
            delivers = header.carriesData()
                    && (isAddressee || ppdu.addressee() == AddressTable.NOBODY)
                    && !(isIntact && station.dcf.isDuplicate(header, ppdu.sender()));
        }
        if (delivers) {
            sender.tx.inFlight.deliverTo(station.port, ppdu, reception, nowNanos, medium.listener());
            medium.wake(ppdu.sender(), sender.queue.nextDeliveryNanos());
        } else if (isIntact && isAddressee && ppdu.frame() != null) {
            sender.tx.inFlight.mpduOf(ppdu).dropReason = DropReason.UNCONVERTIBLE;
        }
    }
}
