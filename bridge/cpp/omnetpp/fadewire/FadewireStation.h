#ifndef FADEWIRE_STATION_H
#define FADEWIRE_STATION_H

#include "FadewireScheduler.h"

namespace fadewire {

// See FadewireStation.ned.
class FadewireStation : public omnetpp::cSimpleModule {
  public:
    // Says where the station is now, in metres. On shared air, it goes on from there at the velocity. Call it from an
    // event, or from any module's initialize().
    void moveTo(double x, double y, double z, const Vector3& velocity = {});

    // In place of the parameter macAddress, with the first byte highest. Call it from any module's initialize().
    void setMacAddress(std::uint64_t address);

  protected:
    void initialize() override;
    void handleMessage(omnetpp::cMessage* message) override;

  private:
    void whenAdded(std::function<void()> action);
    void requireAdded() const;

    FadewireScheduler* scheduler_ = nullptr;
    std::uint16_t number_ = 0;
    std::vector<std::function<void()>> early_;  // what modules have asked for that were initialized before this one
};

}  // namespace fadewire

#endif
