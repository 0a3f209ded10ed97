#include "fadewire-tracker.h"

#include "ns3/fadewire-failure.h"
#include "ns3/simulator.h"

namespace ns3 {

static const double kMostDriftMetres = 0.01;

FadewireTracker::FadewireTracker(fadewire::Client& client, uint16_t station, Ptr<MobilityModel> mobility)
    : m_client(client), m_station(station), m_mobility(mobility) {
    Report(mobility);
    mobility->TraceConnectWithoutContext("CourseChange", MakeCallback(&FadewireTracker::Report, this));
}

FadewireTracker::~FadewireTracker() {
    m_mobility->TraceDisconnectWithoutContext("CourseChange", MakeCallback(&FadewireTracker::Report, this));
}

void FadewireTracker::CorrectDrift() {
    Vector position = m_mobility->GetPosition();
    double seconds = (Simulator::Now() - m_time).GetSeconds();
    Vector expected = m_position + Vector(m_velocity.x * seconds, m_velocity.y * seconds, m_velocity.z * seconds);
    if (CalculateDistance(position, expected) > kMostDriftMetres) {
        Report(m_mobility);
    }
}

void FadewireTracker::Report(Ptr<const MobilityModel> mobility) {
    m_position = mobility->GetPosition();
    m_velocity = mobility->GetVelocity();
    m_time = Simulator::Now();
    FadewireOrExit([&] {
        m_client.move(m_time.GetNanoSeconds(), m_station, m_position.x, m_position.y, m_position.z,
                      {m_velocity.x, m_velocity.y, m_velocity.z});
    });
}

}  // namespace ns3
