#ifndef FADEWIRE_SCALARS_H
#define FADEWIRE_SCALARS_H

#include <omnetpp.h>

#include "fadewire-messages.h"

namespace fadewire {

// Records a station's counters as scalars of a module. A scalar is written with 14 digits, so a longer seed becomes two
// halves, each with the whole as an attribute.
inline void recordCounters(omnetpp::cModule* module, const std::string& prefix, const Counters& counters) {
    for (const auto& [name, value] : counters) {
        if (name == "seed" && std::to_string(value).size() > 14) {
            omnetpp::opp_string_map whole;
            whole["seed"] = std::to_string(value);
            omnetpp::getEnvir()->recordScalar(module, (prefix + "seed.high").c_str(), value >> 32, &whole);
            omnetpp::getEnvir()->recordScalar(module, (prefix + "seed.low").c_str(), value & 0xffffffff, &whole);
        } else {
            module->recordScalar((prefix + name).c_str(), double(value));
        }
    }
}

}  // namespace fadewire

#endif
