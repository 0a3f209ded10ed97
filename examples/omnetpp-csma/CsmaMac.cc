// See csma.ned. Its frames are real 802.11, so Wireshark and `fadewire check` can read them.
#include "fadewire/AirEvent.h"
#include "fadewire/RawFrame.h"

using namespace omnetpp;
using fadewire::AirEvent;
using fadewire::RawFrame;
using Bytes = std::vector<std::uint8_t>;

class CsmaMac : public cSimpleModule {
  public:
    ~CsmaMac() override {
        for (cMessage* timer : {&backoff_, &ackTimeout_, &ackDue_}) {
            cancelEvent(timer);
        }
    }

  protected:
    void initialize() override {
        number_ = par("number").intValue();
        sensesCarrier_ = par("carrierSense");
        takeNextFrame();
        contend();
    }

    void handleMessage(cMessage* message) override {
        if (message == &backoff_) {
            sendData();
        } else if (message == &ackDue_) {
            transmit("ACK", header(kAck, 0, 0, {ackTo_}));
        } else if (message == &ackTimeout_) {
            retryOrGiveUp();
        } else if (auto* event = dynamic_cast<AirEvent*>(message)) {
            notice(event->getType());
            delete event;
        } else {
            receive(*check_and_cast<RawFrame*>(message));
            delete message;
        }
        contend();
    }

    void finish() override {
        recordScalar("acknowledged", acknowledged_);
        recordScalar("retries", retries_);
        recordScalar("givenUp", givenUp_);
        std::cout << "node " << int(number_) << ": " << acknowledged_ << " frames acknowledged, " << retries_
                  << " retries, " << givenUp_ << " given up" << std::endl;
    }

  private:
    // The first byte of a frame, and a flag in its second.
    static constexpr std::uint8_t kData = 0x08;
    static constexpr std::uint8_t kAck = 0xd4;
    static constexpr std::uint8_t kRetry = 0x08;

    // Where the last byte of an address is, which is the node's number here.
    static constexpr std::size_t kReceiverAt = 9;
    static constexpr std::size_t kTransmitterAt = 15;

    // 802.11g at 24 Mbit/s, with times in microseconds.
    static constexpr std::uint32_t kRateKbit = 24000;
    static constexpr int kSlot = 9;
    static constexpr int kSifs = 10;
    static constexpr int kDifs = kSifs + 2 * kSlot;
    static constexpr int kAckAirtime = 34;
    static constexpr int kSensingDelay = 4;
    static constexpr int kSmallestWindow = 16;
    static constexpr int kMostAttempts = 7;

    static SimTime micros(int count) { return SimTime(count, SIMTIME_US); }

    // Lets the backoff run while the air is free, and freezes it while it is not.
    void contend() {
        bool isOccupied = isSending_ || ackDue_.isScheduled() || ackTimeout_.isScheduled();
        if (isOccupied || (sensesCarrier_ && isAirBusy_)) {
            // A radio needs a moment to notice a carrier, which is why two that chose the same slot collide.
            if (isOccupied || backoff_.getArrivalTime() > simTime() + micros(kSensingDelay)) {
                freezeBackoff();
            }
        } else if (!backoff_.isScheduled()) {
            scheduleAt(std::max(simTime(), reservedUntil_) + micros(kDifs + slots_ * kSlot), &backoff_);
        }
    }

    void freezeBackoff() {
        if (backoff_.isScheduled()) {
            slots_ = std::min(slots_, int(std::ceil((backoff_.getArrivalTime() - simTime()) / micros(kSlot))));
            cancelEvent(&backoff_);
        }
    }

    void notice(AirEvent::Type type) {
        if (type != AirEvent::Type::kSent) {
            isAirBusy_ = type == AirEvent::Type::kBusy;
            return;
        }
        isSending_ = false;
        if (wantsAck_) {
            scheduleAfter(micros(kSifs + kAckAirtime + kSlot), &ackTimeout_);
        }
    }

    // The station hands up every frame that it could read, whoever that is for.
    void receive(const RawFrame& frame) {
        const Bytes& bytes = frame.getBytes();
        if (frame.hasBitError() || bytes.size() <= kReceiverAt) {
            return;
        }
        if (bytes[kReceiverAt] != number_) {
            if (sensesCarrier_) {  // the duration field reserves the air for the ACK
                freezeBackoff();
                reservedUntil_ = std::max(reservedUntil_, simTime() + micros(bytes[2] | bytes[3] << 8));
            }
        } else if (bytes[0] == kData && bytes.size() > kTransmitterAt) {
            ackTo_ = bytes[kTransmitterAt];
            rescheduleAfter(micros(kSifs), &ackDue_);
        } else if (bytes[0] == kAck && ackTimeout_.isScheduled()) {
            cancelEvent(&ackTimeout_);
            acknowledged_++;
            takeNextFrame();
        }
    }

    void retryOrGiveUp() {
        if (++failures_ == kMostAttempts) {
            givenUp_++;
            takeNextFrame();
        } else {
            retries_++;
            slots_ = intrand(kSmallestWindow << failures_);
        }
    }

    void takeNextFrame() {
        sequence_ = (sequence_ + 1) % 4096;
        failures_ = 0;
        slots_ = intrand(kSmallestWindow);
    }

    void sendData() {
        std::uint8_t peer = par("peer").intValue();
        Bytes frame = header(kData, failures_ > 0 ? kRetry : 0, kSifs + kAckAirtime, {peer, number_, 0});
        frame.insert(frame.end(), {std::uint8_t(sequence_ << 4), std::uint8_t(sequence_ >> 4)});
        frame.insert(frame.end(), {0xaa, 0xaa, 3, 0, 0, 0, 0x88, 0xb5});  // LLC, with the EtherType for experiments
        frame.insert(frame.end(), {std::uint8_t(sequence_ >> 8), std::uint8_t(sequence_)});  // no two bodies are alike
        frame.resize(frame.size() + par("payload").intValue());
        transmit("data", frame);
    }

    // Fadewire adds the FCS, and works out the airtime.
    void transmit(const char* name, const Bytes& frame) {
        fadewire::Radio radio;
        radio.rateKbit = kRateKbit;
        isSending_ = true;
        wantsAck_ = frame[0] == kData;
        send(new RawFrame(name, frame, radio), "out");
    }

    // Node N has the address 02:00:00:00:00:N, and 0 stands for the network.
    static Bytes header(std::uint8_t type, std::uint8_t flags, std::uint8_t duration, const Bytes& nodes) {
        Bytes bytes{type, flags, duration, 0};
        for (std::uint8_t node : nodes) {
            bytes.insert(bytes.end(), {2, 0, 0, 0, 0, node});
        }
        return bytes;
    }

    cMessage backoff_{"backoff"};
    cMessage ackTimeout_{"ACK timeout"};
    cMessage ackDue_{"ACK due"};
    std::uint8_t number_ = 0;
    bool sensesCarrier_ = true;

    bool isAirBusy_ = false;
    SimTime reservedUntil_;
    bool isSending_ = false;
    bool wantsAck_ = false;  // the frame that it has sent last
    std::uint8_t ackTo_ = 0;
    int sequence_ = 0;
    int failures_ = 0;
    int slots_ = 0;

    long acknowledged_ = 0;
    long retries_ = 0;
    long givenUp_ = 0;
};

Define_Module(CsmaMac);
