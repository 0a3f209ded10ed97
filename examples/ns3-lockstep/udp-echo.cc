// Station "a", 192.0.2.1, sends numbered UDP datagrams to station "b", 192.0.2.2, which echoes them. One process may
// play either station or both.
#include "ns3/arp-cache.h"
#include "ns3/boolean.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/fadewire-helper.h"
#include "ns3/global-value.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/seq-ts-header.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/string.h"
#include "ns3/udp-echo-helper.h"
#include "ns3/udp-socket-factory.h"

using namespace ns3;

class Sender {
  public:
    Sender(Ptr<Node> node, Time interval, Time until)
        : m_socket(Socket::CreateSocket(node, UdpSocketFactory::GetTypeId())), m_interval(interval), m_until(until) {
        m_socket->Connect(InetSocketAddress("192.0.2.2", 7));
        m_socket->SetRecvCallback(MakeCallback(&Sender::Receive, this));
        Simulator::ScheduleWithContext(node->GetId(), MilliSeconds(1), &Sender::Send, this);
    }

    // Says whether anything came back.
    bool Report() const {
        std::cout << "a: " << m_echoed << " of " << m_sent << " datagrams came back";
        if (m_echoed > 0) {
            std::cout << ", after " << m_totalRoundTrip.GetNanoSeconds() / m_echoed << " ns on average";
        }
        std::cout << std::endl;
        return m_echoed > 0;
    }

  private:
    void Send() {
        SeqTsHeader stamp;
        stamp.SetSeq(m_sent++);
        Ptr<Packet> datagram = Create<Packet>(500);
        datagram->AddHeader(stamp);
        m_socket->Send(datagram);
        if (Simulator::Now() + m_interval < m_until) {
            Simulator::Schedule(m_interval, &Sender::Send, this);
        }
    }

    void Receive(Ptr<Socket> socket) {
        SeqTsHeader stamp;
        socket->Recv()->RemoveHeader(stamp);
        m_totalRoundTrip += Simulator::Now() - stamp.GetTs();
        m_echoed++;
    }

    Ptr<Socket> m_socket;
    Time m_interval;
    Time m_until;
    int64_t m_sent = 0;
    int64_t m_echoed = 0;
    Time m_totalRoundTrip;
};

static Ptr<Node> AddStation(FadewireHelper& fadewire, const std::string& station, Ipv4Address host) {
    Ptr<Node> node = CreateObject<Node>();
    NetDeviceContainer device = fadewire.Install(node, station);
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.Install(node);
    Ipv4AddressHelper("192.0.2.0", "255.255.255.0", host).Assign(device);
    return node;
}

int main(int argc, char* argv[]) {
    std::string address = "9000";
    std::string stations = "ab";
    Time duration = Seconds(60);
    Time interval = MilliSeconds(10);
    CommandLine command;
    command.AddValue("fadewire", "where Fadewire listens", address);
    command.AddValue("stations", "a, b or ab", stations);
    command.AddValue("duration", "how long station a sends", duration);
    command.AddValue("interval", "the time between its datagrams", interval);
    command.Parse(argc, argv);

    GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
    // ns-3 numbers its random streams as it makes nodes. Without this draw, the result is the same however the stations
    // are spread over processes.
    Config::SetDefault("ns3::ArpL3Protocol::RequestJitter", StringValue("ns3::ConstantRandomVariable[Constant=0]"));

    FadewireHelper fadewire(address);
    std::optional<Sender> sender;
    if (stations.find('a') != std::string::npos) {
        sender.emplace(AddStation(fadewire, "a", "0.0.0.1"), interval, duration);
    }
    if (stations.find('b') != std::string::npos) {
        UdpEchoServerHelper(7).Install(AddStation(fadewire, "b", "0.0.0.2"));
    }

    Simulator::Stop(duration + Seconds(1));
    Simulator::Run();
    bool isWell = !sender || sender->Report();
    Simulator::Destroy();
    return isWell ? 0 : 1;
}
