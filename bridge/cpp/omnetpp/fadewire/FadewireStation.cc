#include "FadewireStation.h"

using namespace omnetpp;

namespace fadewire {

Define_Module(FadewireStation);

void FadewireStation::moveTo(double x, double y, double z) {
    scheduler_->move(number_, x, y, z);
}

void FadewireStation::initialize() {
    scheduler_ = dynamic_cast<FadewireScheduler*>(getSimulation()->getScheduler());
    if (scheduler_ == nullptr) {
        throw cRuntimeError("Add this line to omnetpp.ini: scheduler-class = fadewire::FadewireScheduler");
    }
    std::string frames = par("frames").stdstringValue();
    Kind kind = frames == "dot11" ? Kind::kDot11 : frames == "radiotap" ? Kind::kRadiotap : Kind::kEthernet;
    number_ = scheduler_->addStation({par("station").stdstringValue(), Role::kFrames, kind}, this);
}

void FadewireStation::handleMessage(cMessage* message) {
    if (message->isSelfMessage()) {
        send(message, "out");
    } else {
        scheduler_->send(number_, *check_and_cast<RawFrame*>(message));
        delete message;
    }
}

}  // namespace fadewire
