#ifndef FADEWIRE_WIFI_RECEPTION_H
#define FADEWIRE_WIFI_RECEPTION_H

#include "ns3/fadewire-messages.h"
#include "ns3/interference-helper.h"
#include "ns3/random-variable-stream.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

namespace ns3 {

/**
 * Follows what a Wi-Fi PHY receives, MPDU by MPDU, in the same way in every release of ns-3.
 *
 * A post-reception error model cannot do that: it is not called for the MPDUs that ns-3 has lost, and from ns-3.43 on
 * it gets only a frame's body. But the PHY draws one random number at the end of each MPDU, and keeps the MPDU if that
 * is above the error rate. So this class stands in for the PHY's random variable, and passes the draws on.
 */
class FadewireWifiReception : public UniformRandomVariable {
  public:
    /** Gets ns-3's own draw, and says whether the MPDU is intact, or nothing to leave it to ns-3. */
    using Decision = std::function<std::optional<bool>(const FadewireWifiReception&, double draw)>;

    static TypeId GetTypeId();

    /** The PHY keeps it alive. */
    static Ptr<FadewireWifiReception> Follow(Ptr<WifiPhy> phy, Decision decision = {});

    /** Whether an MPDU has ended just now. The other getters are about that one. */
    bool IsAtEndOfMpdu() const;

    Ptr<const WifiPsdu> GetPsdu() const { return m_psdu; }
    std::size_t GetIndex() const { return m_mpdusEnded - 1; }

    /** With its header, and without its FCS. */
    static Ptr<Packet> BytesOf(const WifiMpdu& mpdu);
    Ptr<Packet> GetMpdu() const { return BytesOf(**(m_psdu->begin() + GetIndex())); }

    /** Its duration, its signal and noise, and its chance by ns-3's own model. The first MPDU includes the preamble. */
    fadewire::Hearing Describe(double draw) const;

    using UniformRandomVariable::GetValue;
    double GetValue() override;

  private:
    void BeginPayload(WifiTxVector vector, Time duration);

    WifiPhy* m_phy = nullptr;
    Decision m_decision;
    Ptr<UniformRandomVariable> m_own;
    Ptr<Event> m_event;
    Ptr<const WifiPsdu> m_psdu;
    WifiTxVector m_vector;
    std::size_t m_mpdusEnded = 0;
    Time m_payloadStart;
    Time m_mpduStart;
    Time m_mpduEnd;
};

/** Rounded, and within what the protocol can say. */
int8_t FadewireDbm(double watts);

/** It has no format for the older rates, nor for those of 802.11be. */
fadewire::Mcs FadewireMcs(const WifiTxVector& vector, uint16_t staId = SU_STA_ID);

}  // namespace ns3

#endif
