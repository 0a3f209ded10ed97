// See FadewireReceiver.ned.
#include "FadewireTransmission.h"
#include "fadewire/FadewireScheduler.h"
#include "inet/common/ModuleAccess.h"
#include "inet/common/Simsignals.h"
#include "inet/networklayer/common/NetworkInterface.h"
#include "inet/physicallayer/wireless/common/base/packetlevel/FlatReceptionBase.h"
#include "inet/physicallayer/wireless/ieee80211/packetlevel/Ieee80211DimensionalReceiver.h"
#include "inet/physicallayer/wireless/ieee80211/packetlevel/Ieee80211ScalarReceiver.h"

using namespace omnetpp;
using namespace inet::physicallayer;

namespace fadewire {

// The part of a receiver that announces what its own radio sends.
class FadewireAnnouncer : public cListener {
  protected:
    void join(cModule* receiver) {
        inet::NetworkInterface* interface = inet::getContainingNicModule(receiver);
        std::string name = receiver->par("station").stdstringValue();
        Station station{name.empty() ? FadewireScheduler::nameFor(interface) : name, Role::kPairs, Kind::kRadiotap,
                        interface->getMacAddress().getInt()};
        number_ = FadewireScheduler::get().addStation(station, receiver, receiver->par("options").stdstringValue());
        receiver->getParentModule()->subscribe(inet::transmissionStartedSignal, this);
    }

    using cListener::receiveSignal;

    void receiveSignal(cComponent*, simsignal_t, cObject* object, cObject*) override {
        const auto& transmission = *check_and_cast<const ITransmission*>(object);
        FadewireScheduler::get().send(number_, toRawFrame(transmission), tagOf(transmission));
    }

    static bool isAnnounced(const ITransmission& transmission) {
        const IRadio* sender = transmission.getTransmitter();
        return sender != nullptr && dynamic_cast<const FadewireAnnouncer*>(sender->getReceiver()) != nullptr;
    }

    static std::uint64_t tagOf(const ITransmission& transmission) { return std::uint64_t(transmission.getId()) + 1; }

    std::uint16_t number_ = 0;
};

template <typename Base>
class FadewireReceiver : public Base, public FadewireAnnouncer {
  protected:
    int numInitStages() const override { return inet::NUM_INIT_STAGES; }

    void initialize(int stage) override {
        Base::initialize(stage);
        if (stage == inet::INITSTAGE_LAST) {  // the interface has its address by then
            join(this);
        }
    }

    // Even a radio that receives a signal part by part hands a frame up by the decision on the whole.
    bool computeIsReceptionSuccessful(const IListening* listening, const IReception* reception,
                                      IRadioSignal::SignalPart part, const IInterference* interference,
                                      const ISnir* snir) const override {
        if (part != IRadioSignal::SIGNAL_PART_WHOLE || !isAnnounced(*reception->getTransmission())) {
            return Base::computeIsReceptionSuccessful(listening, reception, part, interference, snir);
        }
        std::uint64_t tag = tagOf(*reception->getTransmission());
        if (tag != lastTag_) {
            Hearing hearing = describe(*reception, *snir);
            bool isAboveThreshold =
                this->SnirReceiverBase::computeIsReceptionSuccessful(listening, reception, part, interference, snir);
            hearing.chance = !isAboveThreshold             ? 0
                             : this->errorModel == nullptr ? 1
                                                           : 1 - this->errorModel->computePacketErrorRate(snir, part);
            wasIntact_ = FadewireScheduler::get().hear(hearing);
            lastTag_ = tag;
        }
        return wasIntact_;
    }

  private:
    Hearing describe(const IReception& reception, const ISnir& snir) const {
        inet::W signal = check_and_cast<const FlatReceptionBase*>(&reception)
                             ->computeMinPower(reception.getStartTime(), reception.getEndTime());
        Hearing hearing;
        hearing.station = number_;
        hearing.tag = tagOf(*reception.getTransmission());
        hearing.durationNanos = reception.getTransmission()->getDuration().inUnit(SIMTIME_NS);
        hearing.signalDbm = toDbm(signal);
        hearing.noiseDbm = toDbm(signal / snir.getMin());
        return hearing;
    }

    // A reception has one fate, however often INET asks for it.
    mutable std::uint64_t lastTag_ = 0;
    mutable bool wasIntact_ = false;
};

class FadewireScalarReceiver : public FadewireReceiver<Ieee80211ScalarReceiver> {};
Define_Module(FadewireScalarReceiver);

class FadewireDimensionalReceiver : public FadewireReceiver<Ieee80211DimensionalReceiver> {};
Define_Module(FadewireDimensionalReceiver);

}  // namespace fadewire
