#include "FadewireScheduler.h"

using namespace omnetpp;

namespace fadewire {

Register_Class(FadewireScheduler);
Register_PerRunConfigOption(CFGID_FADEWIRE_ADDRESS, "fadewire-address", CFG_STRING, "9000",
                            "Where Fadewire listens: PORT, HOST:PORT or the path of a Unix socket.");
Register_PerRunConfigOption(CFGID_FADEWIRE_CLOCK, "fadewire-clock", CFG_STRING, "either",
                            "The clock that Fadewire must have: `realtime`, `lockstep` or `either`.");

namespace {

// How long a wait may keep the user interface from running.
constexpr Nanos kPatience = 100000000;

// Rounded down, so that an event between two nanoseconds belongs to the earlier.
Nanos toNanos(SimTime time) {
    return time.inUnit(SIMTIME_NS);
}

// Cmdenv ends a run on a signal as if it had succeeded, and only the words tell.
bool wasInterrupted(cObject* details) {
    auto* end = dynamic_cast<cTerminationException*>(details);
    return end != nullptr && std::strstr(end->what(), "SIGINT") != nullptr;
}

Clock clockNamed(const std::string& name) {
    if (name != "either" && name != "realtime" && name != "lockstep") {
        throw cRuntimeError("fadewire-clock is '%s'. Use realtime, lockstep or either", name.c_str());
    }
    return name == "either" ? Clock::kEither : name == "realtime" ? Clock::kRealTime : Clock::kLockstep;
}

}  // namespace

std::uint16_t FadewireScheduler::addStation(const Station& station, cModule* module) {
    if (client_) {
        throw cRuntimeError("Fadewire stations must all exist when the network is initialized");
    }
    stations_.push_back(station);
    moduleIds_.push_back(module->getId());
    return stations_.size() - 1;
}

void FadewireScheduler::send(std::uint16_t station, const RawFrame& frame) {
    const std::vector<std::uint8_t>& bytes = frame.getBytes();
    client().send({toNanos(simTime()), station, stations_[station].kind, frame.getRadio(), bytes.data(), bytes.size()});
}

void FadewireScheduler::move(std::uint16_t station, double x, double y, double z) {
    client().move(toNanos(simTime()), station, x, y, z);
}

std::string FadewireScheduler::str() const {
    return "coupled with Fadewire";
}

cEvent* FadewireScheduler::takeNextEvent() {
    while (nextEventTime() >= client().horizon()) {
        client_->advance(
            nextEventTime(), [this](const Frame& frame) { deliver(frame); }, kPatience);
        if (client_->hasEnded()) {
            throw cTerminationException("Fadewire has ended the run");
        }
        if (nextEventTime() >= client_->horizon() && getEnvir()->idle()) {
            return nullptr;  // the user has stopped it
        }
    }
    return cSequentialScheduler::takeNextEvent();
}

void FadewireScheduler::lifecycleEvent(SimulationLifecycleEventType type, cObject* details) {
    if (type == LF_ON_SIMULATION_ERROR && client_) {
        client_->fail("the simulation has failed; see its own messages");
    } else if (type == LF_ON_SIMULATION_SUCCESS && client_ && wasInterrupted(details)) {
        client_->fail("the user has interrupted it");
    } else if (type == LF_PRE_NETWORK_DELETE) {
        client_.reset();
        stations_.clear();
        moduleIds_.clear();
    }
    cSequentialScheduler::lifecycleEvent(type, details);
}

Client& FadewireScheduler::client() {
    if (!client_) {
        if (SimTime::getScaleExp() > SIMTIME_NS) {
            throw cRuntimeError("Fadewire needs a simtime-resolution of ns or finer");
        }
        cConfiguration* config = getEnvir()->getConfig();
        Hello hello{clockNamed(config->getAsString(CFGID_FADEWIRE_CLOCK)), "OMNeT++", "", stations_};
        client_.emplace(config->getAsString(CFGID_FADEWIRE_ADDRESS), hello);
    }
    return *client_;
}

Nanos FadewireScheduler::nextEventTime() {
    cEvent* next = guessNextEvent();  // which throws stale events away
    return next == nullptr ? kNever : toNanos(next->getArrivalTime());
}

void FadewireScheduler::deliver(const Frame& frame) {
    auto* arrival = new RawFrame("frame", {frame.data, frame.data + frame.size}, frame.radio);
    arrival->setArrival(moduleIds_.at(frame.station), -1, std::max(simTime(), SimTime(frame.time, SIMTIME_NS)));
    sim->getFES()->insert(arrival);
}

}  // namespace fadewire
