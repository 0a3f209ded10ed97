#ifndef FADEWIRE_FAILURE_H
#define FADEWIRE_FAILURE_H

#include <cstdio>
#include <cstdlib>
#include <iostream>

#include "ns3/fadewire-messages.h"

namespace ns3 {

/** Ends the simulation with one line and a failed exit, where ns-3's own way would be to abort. */
[[noreturn]] inline void FadewireExit(const fadewire::Error& error) {
    std::cout.flush();
    std::cerr << error.what() << std::endl;
    std::fflush(nullptr);
    std::_Exit(EXIT_FAILURE);
}

inline void FadewireRequire(bool condition, const char* otherwise) {
    if (!condition) {
        FadewireExit(fadewire::Error(otherwise));
    }
}

/** Does the same for an error of the client. */
template <typename Work>
auto FadewireOrExit(Work work) {
    try {
        return work();
    } catch (const fadewire::Error& error) {
        FadewireExit(error);
    }
}

}  // namespace ns3

#endif
