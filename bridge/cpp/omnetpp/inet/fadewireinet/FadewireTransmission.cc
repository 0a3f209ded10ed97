#include "FadewireTransmission.h"

#include "fadewire/fadewire-radiotap.h"
#include "inet/common/packet/Packet.h"
#include "inet/physicallayer/wireless/common/base/packetlevel/FlatTransmissionBase.h"
#include "inet/physicallayer/wireless/common/contract/packetlevel/IRadioSignal.h"
#include "inet/physicallayer/wireless/ieee80211/mode/Ieee80211HrDsssMode.h"
#include "inet/physicallayer/wireless/ieee80211/mode/Ieee80211HtMode.h"
#include "inet/physicallayer/wireless/ieee80211/mode/Ieee80211VhtMode.h"
#include "inet/physicallayer/wireless/ieee80211/packetlevel/Ieee80211Radio.h"
#include "inet/physicallayer/wireless/ieee80211/packetlevel/Ieee80211TransmissionBase.h"

using namespace omnetpp;
using namespace inet::physicallayer;

namespace fadewire {

namespace {

const inet::B kFcs(4);

// Of 802.11n or 802.11ac.
template <typename DataMode>
void describeMcs(const DataMode& data, bool hasShortGuard, Radiotap& radiotap) {
    radiotap.mcs.index = data.getMcsIndex();
    radiotap.mcs.streams = data.getNumberOfSpatialStreams();
    radiotap.mcs.widthMhz = std::lround(inet::MHz(data.getBandwidth()).get());
    radiotap.mcs.guardNanos = hasShortGuard ? 400 : 800;
}

Radiotap radiotapOf(const ITransmission& transmission) {
    const IIeee80211Mode* mode = check_and_cast<const Ieee80211TransmissionBase*>(&transmission)->getMode();
    Radiotap radiotap;
    radiotap.rateKbit = std::lround(mode->getDataMode()->getNetBitrate().get() / 1000);
    if (auto* ht = dynamic_cast<const Ieee80211HtDataMode*>(mode->getDataMode())) {
        radiotap.mcs.format = Mcs::Format::kHt;
        describeMcs(*ht, ht->getGuardIntervalType() == Ieee80211HtModeBase::HT_GUARD_INTERVAL_SHORT, radiotap);
        radiotap.mcs.index %= 8;
    } else if (auto* vht = dynamic_cast<const Ieee80211VhtDataMode*>(mode->getDataMode())) {
        radiotap.mcs.format = Mcs::Format::kVht;
        describeMcs(*vht, vht->getGuardIntervalType() == Ieee80211VhtModeBase::HT_GUARD_INTERVAL_SHORT, radiotap);
    } else if (auto* preamble = dynamic_cast<const Ieee80211HrDsssPreambleMode*>(mode->getPreambleMode())) {
        radiotap.hasShortPreamble = preamble->getPreambleType() == IEEE80211_HRDSSS_PREAMBLE_TYPE_SHORT;
    }
    if (auto* narrowband = dynamic_cast<const INarrowbandSignal*>(&transmission)) {
        radiotap.frequencyMhz = std::lround(inet::MHz(narrowband->getCenterFrequency()).get());
    }
    if (auto* scalar = dynamic_cast<const IScalarSignal*>(&transmission)) {
        radiotap.powerDbm = toDbm(scalar->getPower());
    }
    return radiotap;
}

// A fate needs only the length, so a header that INET cannot serialize does not stop the run.
void append(const inet::Ptr<const inet::Chunk>& chunk, std::vector<std::uint8_t>& bytes) {
    static bool hasWarned = false;
    try {
        inet::MemoryOutputStream stream;
        inet::Chunk::serialize(stream, chunk);
        bytes.insert(bytes.end(), stream.getData().begin(), stream.getData().end());
    } catch (const cRuntimeError& error) {
        bytes.resize(bytes.size() + chunk->getChunkLength().get() / 8);
        if (!std::exchange(hasWarned, true)) {
            std::cerr << "Fadewire: captures and filters see zeros for what INET cannot serialize, such as "
                      << chunk->getClassName() << ". Set **.crcMode = \"computed\", and give a header of your own a "
                      << "serializer. INET says: " << error.what() << std::endl;
        }
    }
}

}  // namespace

RawFrame toRawFrame(const ITransmission& transmission) {
    std::vector<std::uint8_t> bytes;
    radiotapOf(transmission).writeTo(bytes);
    const inet::Packet* packet = transmission.getPacket();
    auto phyHeader = Ieee80211Radio::peekIeee80211PhyHeaderAtFront(packet);
    auto mpdu = packet->peekDataAt(phyHeader->getChunkLength(), phyHeader->getLengthField() - kFcs);
    if (auto sequence = inet::dynamicPtrCast<const inet::SequenceChunk>(mpdu)) {
        for (const auto& chunk : sequence->getChunks()) {
            append(chunk, bytes);
        }
    } else {
        append(mpdu, bytes);
    }
    Radio radio;
    radio.durationNanos = transmission.getDuration().inUnit(SIMTIME_NS);
    return RawFrame(packet->getName(), std::move(bytes), radio);
}

std::int8_t toDbm(inet::W power) {
    double dbm = 10 * std::log10(power.get()) + 30;
    return std::isfinite(dbm) ? std::lround(std::clamp(dbm, -127.0, 127.0)) : Radio::kUnknownPower;
}

}  // namespace fadewire
