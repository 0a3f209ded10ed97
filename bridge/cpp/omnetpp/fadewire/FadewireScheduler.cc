#include "FadewireScheduler.h"

#include "FadewireConfig.h"
#include "FadewireFlags.h"
#include "FadewireScalars.h"

using namespace omnetpp;

namespace fadewire {

Register_Class(FadewireScheduler);

namespace {

// How long a wait may keep the user interface from running.
constexpr Nanos kPatience = 100000000;

// Rounded down, so that an event between two nanoseconds belongs to the earlier.
Nanos toNanos(SimTime time) {
    return time.inUnit(SIMTIME_NS);
}

// After SIGINT or SIGTERM, Cmdenv calls finish() and reports a success, without details. Only its idle() tells.
bool wasInterrupted() {
    return !getEnvir()->isGUI() && getEnvir()->idle();
}

std::vector<std::uint8_t> bytesOf(const Frame& frame) {
    return {frame.data, frame.data + frame.size};
}

}  // namespace

FadewireScheduler& FadewireScheduler::get() {
    auto* scheduler = dynamic_cast<FadewireScheduler*>(cSimulation::getActiveSimulation()->getScheduler());
    if (scheduler == nullptr) {
        throw cRuntimeError("Add this line to omnetpp.ini: scheduler-class = fadewire::FadewireScheduler");
    }
    return *scheduler;
}

std::string FadewireScheduler::nameFor(const cModule* module) {
    std::string path = module == nullptr ? "" : module->getFullPath();
    return path.substr(path.find('.') + 1);
}

std::uint16_t FadewireScheduler::addStation(const Station& station, cModule* module, const std::string& flags) {
    requireUnconnected("Create every Fadewire station");
    if (module == nullptr) {
        throw cRuntimeError("The Fadewire station '%s' has no module. Give it one", station.name.c_str());
    }
    Station named = station;
    if (named.name.empty()) {
        named.name = nameFor(module);
    }
    for (std::size_t i = 0; i < stations_.size(); i++) {
        if (stations_[i].name == named.name) {
            throw cRuntimeError("%s is the station '%s' already. Give each station a name of its own",
                                members_[i].path.c_str(), named.name.c_str());
        }
    }
    stations_.push_back(named);
    members_.push_back({module->getId(), module->getFullPath(), flags});
    return stations_.size() - 1;
}

void FadewireScheduler::setAddress(std::uint16_t station, std::uint64_t address) {
    requireStation(station);
    requireUnconnected("Set a station's address");
    stations_[station].address = address;
}

void FadewireScheduler::requestAirEvents(std::uint16_t station) {
    requireStation(station);
    requireUnconnected("Ask for air events");
    members_[station].wantsAirEvents = true;
}

void FadewireScheduler::send(std::uint16_t station, const RawFrame& frame, std::uint64_t tag) {
    requireStation(station);
    const std::vector<std::uint8_t>& bytes = frame.getBytes();
    client().send(
        {toNanos(simTime()), station, stations_[station].kind, frame.getRadio(), bytes.data(), bytes.size(), tag});
}

bool FadewireScheduler::hear(Hearing hearing) {
    requireStation(hearing.station);
    hearing.time = toNanos(simTime());
    Radio fate = client().hear(hearing);
    failIfCutShort();
    return (fate.flags & (Radio::kLost | Radio::kDamaged)) == 0;
}

void FadewireScheduler::move(std::uint16_t station, double x, double y, double z, const Vector3& velocity) {
    requireStation(station);
    for (double value : {x, y, z, velocity.x, velocity.y, velocity.z}) {
        if (!std::isfinite(value)) {
            throw cRuntimeError("The position or velocity of station '%s' has %g in it. Give finite numbers",
                                stations_[station].name.c_str(), value);
        }
    }
    if (client_) {
        client_->move(toNanos(simTime()), station, x, y, z, velocity);
    } else {
        firstMoves_.push_back({station, {x, y, z}, velocity});
    }
}

std::string FadewireScheduler::str() const {
    return "coupled with Fadewire";
}

cEvent* FadewireScheduler::takeNextEvent() {
    if (!client_) {
        connect();
    }
    auto receive = [this](const Frame& frame) {
        deliver(frame.station, frame.time, new RawFrame("frame", bytesOf(frame), frame.radio));
    };
    while (!client_->runsFree() && nextEventTime() >= client_->horizon()) {
        client_->advance(nextEventTime(), receive, kPatience);
        stopIfEnded();
        if (nextEventTime() >= client_->horizon() && getEnvir()->idle()) {
            return nullptr;  // the user has stopped it
        }
    }
    return cSequentialScheduler::takeNextEvent();
}

void FadewireScheduler::lifecycleEvent(SimulationLifecycleEventType type, cObject* details) {
    if (type == LF_ON_SIMULATION_ERROR && client_) {
        client_->fail("the simulation has failed; see its own messages");
    } else if (type == LF_PRE_NETWORK_FINISH && client_ && wasInterrupted()) {
        client_->counters();
        client_->fail("the user has interrupted it");
    } else if (type == LF_POST_NETWORK_FINISH && client_) {
        finishRun();
    } else if (type == LF_POST_NETWORK_DELETE) {
        client_.reset();
        stations_.clear();
        members_.clear();
        firstMoves_.clear();
    }
    cSequentialScheduler::lifecycleEvent(type, details);
}

void FadewireScheduler::requireStation(std::uint16_t station) const {
    if (station >= stations_.size()) {
        throw cRuntimeError("There is no Fadewire station %d. Use a number that addStation() has returned", station);
    }
}

void FadewireScheduler::requireUnconnected(const char* what) const {
    if (client_) {
        throw cRuntimeError("%s while the network is initialized, since Fadewire is told before the first event", what);
    }
}

Client& FadewireScheduler::client() {
    if (!client_) {
        throw cRuntimeError("Fadewire is not connected before the first event. Send the frame to the station's gate");
    }
    if (sim->getSimulationStage() != CTX_EVENT) {
        throw cRuntimeError("The run is over, so Fadewire can take no more frames. Send them from an event");
    }
    return *client_;
}

void FadewireScheduler::connect() {
    if (SimTime::getScaleExp() > SIMTIME_NS) {
        throw cRuntimeError("Fadewire needs a simtime-resolution of ns or finer");
    }
    if (stations_.empty()) {
        throw cRuntimeError("The network has no Fadewire station. Add one, or take scheduler-class out of omnetpp.ini");
    }
    std::vector<Option> options;
    for (std::size_t i = 0; i < members_.size(); i++) {
        std::vector<Option> own = parseFlags(members_[i].flags, members_[i].path + ".options", i, stations_);
        options.insert(options.end(), own.begin(), own.end());
    }
    client_ = connectAsConfigured(stations_, options);
    listenToAir();
    for (const auto& [station, position, velocity] : firstMoves_) {
        move(station, position.x, position.y, position.z, velocity);
    }
}

void FadewireScheduler::listenToAir() {
    for (std::size_t i = 0; i < members_.size(); i++) {
        if (members_[i].wantsAirEvents && !client_->sharesAir(i)) {
            throw cRuntimeError(
                "%s asks for air events, but is the end of a plain link, which has none. Give "
                "Fadewire the option --mac dcf, or leave the gate airEvents unconnected",
                members_[i].path.c_str());
        }
    }
    client_->onCarrier([this](const Carrier& carrier) {
        if (members_.at(carrier.station).wantsAirEvents) {
            deliver(carrier.station, carrier.time,
                    new AirEvent(carrier.isBusy ? AirEvent::Type::kBusy : AirEvent::Type::kIdle));
        }
    });
    client_->onSent([this](const Frame& frame) {
        if (members_.at(frame.station).wantsAirEvents) {
            deliver(frame.station, frame.time,
                    stations_[frame.station].kind == Kind::kEthernet
                        ? new AirEvent(AirEvent::Type::kGivenUp, bytesOf(frame))
                        : new AirEvent(AirEvent::Type::kSent));
        }
    });
}

Nanos FadewireScheduler::nextEventTime() {
    while (cEvent* next = sim->getFES()->peekFirst()) {
        if (!next->isStale()) {
            return toNanos(next->getArrivalTime());
        }
        delete sim->getFES()->removeFirst();  // or the event behind it would run, whatever the horizon
    }
    return kNever;
}

void FadewireScheduler::deliver(std::uint16_t station, Nanos time, cMessage* message) {
    std::unique_ptr<cMessage> owned(message);
    Member& member = members_.at(station);
    if (sim->getModule(member.moduleId) != nullptr) {
        message->setArrival(member.moduleId, -1, std::max(simTime(), SimTime(time, SIMTIME_NS)));
        sim->getFES()->insert(owned.release());
    } else if (!member.isKnownDeleted) {
        member.isKnownDeleted = true;
        std::cerr << "Fadewire: " << member.path << " has been deleted, so its frames are discarded." << std::endl;
    }
}

void FadewireScheduler::failIfCutShort() const {
    if (!client_->endReason().empty()) {
        throw cRuntimeError("Fadewire has cut the run short: %s", client_->endReason().c_str());
    }
}

void FadewireScheduler::stopIfEnded() const {
    failIfCutShort();
    if (client_->hasEnded()) {
        throw client_->isLockstep() ? cTerminationException(E_ENDEDOK)
                                    : cTerminationException("Fadewire was stopped, simulation completed");
    }
}

void FadewireScheduler::finishRun() {
    bool isComplete = client_->end();
    failIfCutShort();
    if (!isComplete) {
        throw cRuntimeError("Fadewire has failed at the end of the run, for the reason above");
    }
    const std::vector<Counters>& counters = client_->counters();
    for (std::size_t i = 0; i < members_.size(); i++) {
        if (cModule* module = sim->getModule(members_[i].moduleId)) {
            recordCounters(module, "fadewire.", counters[i]);
        } else {
            recordCounters(sim->getSystemModule(), stations_[i].name + ".fadewire.", counters[i]);
        }
    }
}

}  // namespace fadewire
