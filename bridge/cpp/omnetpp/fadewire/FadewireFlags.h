#ifndef FADEWIRE_FLAGS_H
#define FADEWIRE_FLAGS_H

#include "fadewire-messages.h"

namespace fadewire {

// Reads flags such as "--rate 10mbit --filter 'udp port 7'" as options for one station's frames, or for all. Those
// after
// "--receiver NAME" are for the frames to that station. The origin is the text's place in the model, for errors.
std::vector<Option> parseFlags(const std::string& text, const std::string& origin, std::uint16_t station,
                               const std::vector<Station>& stations);

}  // namespace fadewire

#endif
