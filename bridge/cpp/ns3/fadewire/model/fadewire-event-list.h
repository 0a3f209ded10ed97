#ifndef FADEWIRE_EVENT_LIST_H
#define FADEWIRE_EVENT_LIST_H

#include "ns3/fadewire-failure.h"
#include "ns3/map-scheduler.h"
#include "ns3/simulator.h"

namespace ns3 {

/** ns-3's default event list. It is its own class only because ns-3 has no other way to ask for the next event. */
class FadewireEventList : public MapScheduler {
  public:
    static TypeId GetTypeId() {
        static TypeId id =
            TypeId("ns3::FadewireEventList").SetParent<MapScheduler>().AddConstructor<FadewireEventList>();
        return id;
    }

    /** Makes one the simulator's, with the events that it has so far. */
    static void Install() { Simulator::SetScheduler(ObjectFactory(GetTypeId().GetName())); }

    static fadewire::Nanos NextEventTime() {
        FadewireRequire(current != nullptr, "it needs its own scheduler; remove Simulator::SetScheduler");
        return current->IsEmpty() ? fadewire::kNever : TimeStep(current->PeekNext().key.m_ts).GetNanoSeconds();
    }

    FadewireEventList() { current = this; }

    ~FadewireEventList() override { current = current == this ? nullptr : current; }

  private:
    static inline FadewireEventList* current = nullptr;
};

}  // namespace ns3

#endif
