#include "FadewireStation.h"

using namespace omnetpp;

namespace fadewire {

Define_Module(FadewireStation);

namespace {

Kind kindNamed(const std::string& name) {
    if (name != "ethernet" && name != "dot11" && name != "radiotap") {
        throw cRuntimeError("frames is '%s'. Use ethernet, dot11 or radiotap", name.c_str());
    }
    return name == "dot11" ? Kind::kDot11 : name == "radiotap" ? Kind::kRadiotap : Kind::kEthernet;
}

// 0 for an empty text.
std::uint64_t parseAddress(const std::string& text) {
    bool isValid = text.empty() || text.size() == 17;
    std::string digits = "0";
    for (std::size_t i = 0; i < text.size(); i++) {
        if (i % 3 == 2) {
            isValid &= text[i] == ':' || text[i] == '-';
        } else {
            isValid &= std::isxdigit(static_cast<unsigned char>(text[i])) != 0;
            digits += text[i];
        }
    }
    if (!isValid) {
        throw cRuntimeError("macAddress is '%s'. Write it as in 02:00:00:00:00:01", text.c_str());
    }
    return std::stoull(digits, nullptr, 16);
}

}  // namespace

void FadewireStation::moveTo(double x, double y, double z, const Vector3& velocity) {
    whenAdded([this, x, y, z, velocity] { scheduler_->move(number_, x, y, z, velocity); });
}

void FadewireStation::setMacAddress(std::uint64_t address) {
    whenAdded([this, address] { scheduler_->setAddress(number_, address); });
}

void FadewireStation::initialize() {
    Station station{par("station").stdstringValue(), Role::kFrames, kindNamed(par("frames").stdstringValue()),
                    parseAddress(par("macAddress").stdstringValue())};
    number_ = FadewireScheduler::get().addStation(station, this, par("options").stdstringValue());
    scheduler_ = &FadewireScheduler::get();
    if (gate("airEvents")->getPathEndGate()->getType() == cGate::INPUT) {
        scheduler_->requestAirEvents(number_);
    }
    for (const auto& action : early_) {
        action();
    }
    early_.clear();
}

void FadewireStation::handleMessage(cMessage* message) {
    if (message->isSelfMessage()) {
        send(message, dynamic_cast<AirEvent*>(message) != nullptr ? "airEvents" : "out");
        return;
    }
    std::unique_ptr<cMessage> owned(message);
    auto* frame = dynamic_cast<RawFrame*>(message);
    if (frame == nullptr) {
        throw cRuntimeError("The message '%s' is of class %s. A station takes only a fadewire::RawFrame, with bytes",
                            message->getName(), message->getClassName());
    }
    requireAdded();
    scheduler_->send(number_, *frame);
}

void FadewireStation::whenAdded(std::function<void()> action) {
    if (scheduler_ == nullptr && cSimulation::getActiveSimulation()->getSimulationStage() != CTX_EVENT) {
        early_.push_back(std::move(action));
    } else {
        requireAdded();
        action();
    }
}

void FadewireStation::requireAdded() const {
    if (scheduler_ == nullptr) {
        throw cRuntimeError(
            "The station %s was not initialized with the network. Create it before the first event, "
            "and in a subclass call FadewireStation::initialize()",
            getFullPath().c_str());
    }
}

}  // namespace fadewire
