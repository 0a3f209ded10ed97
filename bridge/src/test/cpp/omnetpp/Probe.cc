// See probe.ned.
#include "fadewire/FadewireStation.h"

using namespace omnetpp;
using namespace fadewire;

class Probe : public cSimpleModule {
  protected:
    void initialize() override {
        std::string mistake = par("mistake");
        auto* far = check_and_cast<FadewireStation*>(getModuleByPath("^.far"));
        far->moveTo(mistake == "nan" ? NAN : par("metres").doubleValue(), 0, 0);
        if (mistake == "number") {
            FadewireScheduler::get().move(7, 0, 0, 0);
        }
        std::vector<std::uint8_t> broadcast = {255, 255, 255, 255, 255, 255, 2, 0, 0, 0, 0, 1, 0x88, 0xb5, 0, 0};
        send(mistake == "message" ? new cMessage : new RawFrame("frame", broadcast), "out");
    }

    void handleMessage(cMessage* message) override {
        received_++;
        delete message;
    }

    void finish() override { std::cout << "received " << received_ << std::endl; }

  private:
    int received_ = 0;
};

Define_Module(Probe);
