#ifndef FADEWIRE_STATION_H
#define FADEWIRE_STATION_H

#include "FadewireScheduler.h"

namespace fadewire {

// See FadewireStation.ned.
class FadewireStation : public omnetpp::cSimpleModule {
  public:
    // Says where the station is now, in metres, for a channel such as dot11g:distance=1m. Call it from an event.
    void moveTo(double x, double y, double z);

  protected:
    void initialize() override;
    void handleMessage(omnetpp::cMessage* message) override;

  private:
    FadewireScheduler* scheduler_ = nullptr;
    std::uint16_t number_ = 0;
};

}  // namespace fadewire

#endif
