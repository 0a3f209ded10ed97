#include "fadewire-radio.h"

#include "ns3/fadewire-failure.h"

namespace ns3 {

NS_OBJECT_ENSURE_REGISTERED(FadewireRadio);

TypeId FadewireRadio::GetTypeId() {
    static TypeId id =
        TypeId("ns3::FadewireRadio").SetParent<Object>().SetGroupName("Fadewire").AddConstructor<FadewireRadio>();
    return id;
}

void FadewireRadio::Attach(Ptr<FadewireConnection> connection, Ptr<Node> node, const std::string& station) {
    FadewireRequire(connection && !m_connection,
                    "a radio is attached once, to a connection; let FadewireHelper install it");
    FadewireStation::Hooks hooks;
    hooks.receive = [self = Ptr(this)](Ptr<Packet> frame, const fadewire::Radio& reception) {
        if (self->m_receive) {
            self->m_receive(frame, reception);
        }
    };
    hooks.sent = [this](Ptr<Packet> frame, const fadewire::Radio&) {
        if (m_txEnd) {
            m_txEnd(frame);
        }
    };
    hooks.sense = [this](bool isBusy) {
        m_isAirBusy = isBusy;
        if (m_sense) {
            m_sense(isBusy);
        }
    };
    fadewire::Station claim{station, fadewire::Role::kFrames, fadewire::Kind::kDot11};
    auto played = CreateObject<FadewireStation>(claim, node, Ptr<Object>(this), hooks, true);
    m_station = connection->AddStation(played);
    m_connection = connection;
    AggregateObject(played);
}

void FadewireRadio::Send(Ptr<const Packet> frame, const fadewire::Radio& radio) {
    FadewireRequire(m_connection != nullptr, "this radio is no station; make it with FadewireHelper::InstallRadio");
    m_connection->Send(m_station, frame, fadewire::Kind::kDot11, radio);
}

void FadewireRadio::DoDispose() {
    m_connection = nullptr;
    m_receive = nullptr;
    m_sense = nullptr;
    m_txEnd = nullptr;
    Object::DoDispose();
}

}  // namespace ns3
