#ifndef FADEWIRE_TRACKER_H
#define FADEWIRE_TRACKER_H

#include "ns3/fadewire-client.h"
#include "ns3/mobility-model.h"
#include "ns3/nstime.h"

namespace ns3 {

/** Tells Fadewire where a station on shared air is, and how it moves on. */
class FadewireTracker : public SimpleRefCount<FadewireTracker> {
  public:
    FadewireTracker(fadewire::Client& client, uint16_t station, Ptr<MobilityModel> mobility);
    ~FadewireTracker();

    /** For a model that leaves its course without saying so, as one that accelerates does. */
    void CorrectDrift();

  private:
    void Report(Ptr<const MobilityModel> mobility);

    fadewire::Client& m_client;
    uint16_t m_station;
    Ptr<MobilityModel> m_mobility;
    Time m_time;
    Vector m_position;
    Vector m_velocity;
};

}  // namespace ns3

#endif
