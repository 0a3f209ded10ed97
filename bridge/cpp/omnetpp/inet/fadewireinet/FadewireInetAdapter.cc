#include "fadewire/FadewireStation.h"
#include "inet/common/ModuleAccess.h"
#include "inet/common/ProtocolTag_m.h"
#include "inet/common/checksum/EthernetCRC.h"
#include "inet/common/packet/Packet.h"
#include "inet/common/packet/chunk/BytesChunk.h"
#include "inet/linklayer/common/InterfaceTag_m.h"
#include "inet/networklayer/common/NetworkInterface.h"

namespace fadewire {

// See FadewireInterface.ned. INET's frames are padded and end with an FCS, and Fadewire's have none.
class FadewireInetAdapter : public omnetpp::cSimpleModule {
  protected:
    int numInitStages() const override { return inet::NUM_INIT_STAGES; }

    void initialize(int stage) override {
        if (stage == inet::INITSTAGE_LAST) {  // the interface has its address by then
            omnetpp::check_and_cast<FadewireStation*>(gate("stationOut")->getPathEndGate()->getOwnerModule())
                ->setMacAddress(inet::getContainingNicModule(this)->getMacAddress().getInt());
        }
    }

    void handleMessage(omnetpp::cMessage* message) override {
        if (message->arrivedOn("stationIn")) {
            send(toPacket(*omnetpp::check_and_cast<RawFrame*>(message)), "upperLayerOut");
        } else {
            send(toRawFrame(*omnetpp::check_and_cast<inet::Packet*>(message)), "stationOut");
        }
        delete message;
    }

  private:
    static constexpr std::size_t kFcsBytes = 4;
    static constexpr std::size_t kShortestFrame = 60;

    static RawFrame* toRawFrame(const inet::Packet& packet) {
        std::vector<std::uint8_t> bytes = packet.peekDataAsBytes()->getBytes();
        bytes.resize(bytes.size() - std::min(bytes.size(), kFcsBytes));
        return new RawFrame(packet.getName(), std::move(bytes));
    }

    inet::Packet* toPacket(const RawFrame& frame) const {
        std::vector<std::uint8_t> bytes = frame.getBytes();
        bytes.resize(std::max(bytes.size(), kShortestFrame));
        std::uint32_t fcs = inet::ethernetCRC(bytes.data(), bytes.size());
        for (int shift = 24; shift >= 0; shift -= 8) {
            bytes.push_back(fcs >> shift);
        }
        auto* packet = new inet::Packet(frame.getName(), inet::makeShared<inet::BytesChunk>(bytes));
        packet->addTag<inet::InterfaceInd>()->setInterfaceId(inet::getContainingNicModule(this)->getInterfaceId());
        packet->addTag<inet::PacketProtocolTag>()->setProtocol(&inet::Protocol::ethernetMac);
        packet->addTag<inet::DispatchProtocolReq>()->setProtocol(&inet::Protocol::ethernetMac);
        return packet;
    }
};

Define_Module(FadewireInetAdapter);

}  // namespace fadewire
