#ifndef FADEWIRE_SCHEDULER_H
#define FADEWIRE_SCHEDULER_H

#include <omnetpp.h>

#include "AirEvent.h"
#include "RawFrame.h"
#include "fadewire-client.h"

namespace fadewire {

// Keeps a simulation in step with Fadewire, under either clock. It connects before the first event, when all stations
// are known, and records their counters after finish().
class FadewireScheduler : public omnetpp::cSequentialScheduler {
  public:
    // The simulation's scheduler. It is an error if that is of another class.
    static FadewireScheduler& get();

    // A module's path within the network, such as "host[3].radio".
    static std::string nameFor(const omnetpp::cModule* module);

    // Returns the station's number. Frames for it arrive at the module as self-messages. A station without a name is
    // called after the module. The flags are its own options, as in "--rate 6mbit".
    std::uint16_t addStation(const Station& station, omnetpp::cModule* module, const std::string& flags = "");

    // These two are for the initialization. AirEvents arrive as self-messages too.
    void setAddress(std::uint16_t station, std::uint64_t address);
    void requestAirEvents(std::uint16_t station);

    // With Role::kPairs, it announces a transmission, and needs a tag.
    void send(std::uint16_t station, const RawFrame& frame, std::uint64_t tag = 0);

    // With Role::kPairs: whether a reception that ends now is intact. The hearing's time is filled in.
    bool hear(Hearing hearing);

    void move(std::uint16_t station, double x, double y, double z, const Vector3& velocity = {});

    std::string str() const override;
    omnetpp::cEvent* takeNextEvent() override;

  protected:
    void lifecycleEvent(omnetpp::SimulationLifecycleEventType type, omnetpp::cObject* details) override;

  private:
    // The model's side of a station.
    struct Member {
        int moduleId;
        std::string path;
        std::string flags;
        bool wantsAirEvents = false;
        bool isKnownDeleted = false;
    };

    struct Move {
        std::uint16_t station;
        Vector3 position;
        Vector3 velocity;
    };

    void requireStation(std::uint16_t station) const;
    void requireUnconnected(const char* what) const;
    Client& client();
    void connect();
    void listenToAir();
    Nanos nextEventTime();
    void deliver(std::uint16_t station, Nanos time, omnetpp::cMessage* message);
    void failIfCutShort() const;
    void stopIfEnded() const;
    void finishRun();

    std::vector<Station> stations_;
    std::vector<Member> members_;
    std::vector<Move> firstMoves_;  // those of the initialization
    std::unique_ptr<Client> client_;
};

}  // namespace fadewire

#endif
