#ifndef FADEWIRE_SCHEDULER_H
#define FADEWIRE_SCHEDULER_H

#include <omnetpp.h>

#include "RawFrame.h"
#include "fadewire-client.h"

namespace fadewire {

// Keeps a simulation in step with Fadewire, under either clock. It connects before the first event, when all stations
// are known.
class FadewireScheduler : public omnetpp::cSequentialScheduler {
  public:
    // Returns the station's number. Frames for it arrive at the module as self-messages.
    std::uint16_t addStation(const Station& station, omnetpp::cModule* module);

    void send(std::uint16_t station, const RawFrame& frame);
    void move(std::uint16_t station, double x, double y, double z);

    std::string str() const override;
    omnetpp::cEvent* takeNextEvent() override;

  protected:
    void lifecycleEvent(omnetpp::SimulationLifecycleEventType type, omnetpp::cObject* details) override;

  private:
    Client& client();
    Nanos nextEventTime();
    void deliver(const Frame& frame);

    std::vector<Station> stations_;
    std::vector<int> moduleIds_;
    std::optional<Client> client_;
};

}  // namespace fadewire

#endif
