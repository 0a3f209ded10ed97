// One ns-3 node, 192.0.2.2, that answers pings and echoes what it gets on TCP port 7.
#include "ns3/boolean.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/fadewire-helper.h"
#include "ns3/global-value.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/uinteger.h"

using namespace ns3;

static void Echo(Ptr<Socket> socket) {
    while (socket->GetRxAvailable() > 0 && socket->GetTxAvailable() > 0) {
        socket->Send(socket->Recv(socket->GetTxAvailable(), 0));
    }
}

static void Accept(Ptr<Socket> socket, const Address&) {
    socket->SetRecvCallback(MakeCallback(Echo));
    socket->SetSendCallback([](Ptr<Socket> same, uint32_t) { Echo(same); });
}

int main(int argc, char* argv[]) {
    std::string address = "9000";
    CommandLine command;
    command.AddValue("fadewire", "where Fadewire listens", address);
    command.Parse(argc, argv);

    GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));  // a real host checks them
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));

    Ptr<Node> node = CreateObject<Node>();
    FadewireHelper fadewire(address);
    NetDeviceContainer device = fadewire.Install(node, "b");
    InternetStackHelper().Install(node);
    Ipv4AddressHelper("192.0.2.0", "255.255.255.0", "0.0.0.2").Assign(device);

    Ptr<Socket> server = Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
    server->Bind(InetSocketAddress(Ipv4Address::GetAny(), 7));
    server->Listen();
    server->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(), MakeCallback(Accept));

    Simulator::Run();  // until Fadewire stops
    Simulator::Destroy();
}
