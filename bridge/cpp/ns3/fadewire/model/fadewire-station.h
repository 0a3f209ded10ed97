#ifndef FADEWIRE_STATION_H
#define FADEWIRE_STATION_H

#include <functional>

#include "ns3/fadewire-messages.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

namespace ns3 {

/**
 * A device's or a radio's part in Fadewire's run, with the trace sources for its results. It is aggregated to that
 * device, so its path is /NodeList/N/DeviceList/N/$ns3::FadewireStation.
 */
class FadewireStation : public Object {
  public:
    /** What its owner is asked and told. Any of them may be empty. */
    struct Hooks {
        std::function<void(Ptr<Packet>, const fadewire::Radio&)> receive = {};
        std::function<void(Ptr<Packet>, const fadewire::Radio&)> sent = {};
        std::function<void(bool isBusy)> sense = {};
        std::function<Address()> address = {};
    };

    using SeedCallback = void (*)(int64_t seed);
    using CounterCallback = void (*)(std::string name, int64_t value);
    using FateCallback = void (*)(Ptr<const Packet> mpdu, std::string sender, bool isIntact);

    static TypeId GetTypeId();

    /** A station that needs the air must be on shared air, and follows its node's position. */
    FadewireStation(fadewire::Station claim, Ptr<Node> node, Ptr<Object> owner, Hooks hooks, bool needsAir = false);

    const std::string& GetName() const { return m_claim.name; }
    Ptr<Node> GetNode() const { return m_node; }

    /** Its entry in the HELLO. */
    fadewire::Station GetClaim() const;

    bool NeedsAir() const { return m_needsAir; }
    const Hooks& GetHooks() const { return m_hooks; }

    /** Whether this is the station itself, its device, its radio or its node. */
    bool IsNamedBy(Ptr<const Object> object) const;

    void TraceSeed(int64_t seed) const { m_seed(seed); }
    void TraceCounter(const std::string& name, int64_t value) const { m_counter(name, value); }
    bool TracesFates() const { return !m_fate.IsEmpty(); }
    void TraceFate(Ptr<const Packet> mpdu, const std::string& sender, bool isIntact) const {
        m_fate(mpdu, sender, isIntact);
    }

    /** Lets go of its owner, at the end of the simulation. */
    void Detach() { m_hooks = {}; }

  private:
    fadewire::Station m_claim;
    Ptr<Node> m_node;
    const Object* m_owner;  // only compared
    Hooks m_hooks;
    bool m_needsAir;
    TracedCallback<int64_t> m_seed;
    TracedCallback<std::string, int64_t> m_counter;
    TracedCallback<Ptr<const Packet>, std::string, bool> m_fate;
};

}  // namespace ns3

#endif
