#include "fadewire-station.h"

#include "ns3/mac48-address.h"
#include "ns3/trace-source-accessor.h"

namespace ns3 {

NS_OBJECT_ENSURE_REGISTERED(FadewireStation);

TypeId FadewireStation::GetTypeId() {
    static TypeId id =
        TypeId("ns3::FadewireStation")
            .SetParent<Object>()
            .SetGroupName("Fadewire")
            .AddTraceSource("Seed", "Fadewire's seed for the station's frames, as the simulation starts.",
                            MakeTraceSourceAccessor(&FadewireStation::m_seed), "ns3::FadewireStation::SeedCallback")
            .AddTraceSource("Counter", "Each counter of the frames that the station has sent, in Simulator::Destroy.",
                            MakeTraceSourceAccessor(&FadewireStation::m_counter),
                            "ns3::FadewireStation::CounterCallback")
            .AddTraceSource("Fate", "The fate of each MPDU that the station's own Wi-Fi receives to its end.",
                            MakeTraceSourceAccessor(&FadewireStation::m_fate), "ns3::FadewireStation::FateCallback");
    return id;
}

FadewireStation::FadewireStation(fadewire::Station claim, Ptr<Node> node, Ptr<Object> owner, Hooks hooks, bool needsAir)
    : m_claim(std::move(claim)),
      m_node(node),
      m_owner(PeekPointer(owner)),
      m_hooks(std::move(hooks)),
      m_needsAir(needsAir) {}

fadewire::Station FadewireStation::GetClaim() const {
    fadewire::Station claim = m_claim;
    if (m_hooks.address) {
        uint8_t bytes[6];
        Mac48Address::ConvertFrom(m_hooks.address()).CopyTo(bytes);
        for (uint8_t byte : bytes) {
            claim.address = claim.address << 8 | byte;
        }
    }
    return claim;
}

bool FadewireStation::IsNamedBy(Ptr<const Object> object) const {
    const Object* named = PeekPointer(object);
    return named != nullptr && (named == this || named == m_owner || named == PeekPointer(m_node));
}

}  // namespace ns3
