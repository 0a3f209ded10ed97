#ifndef FADEWIRE_CONFIG_H
#define FADEWIRE_CONFIG_H

#include <memory>

#include "fadewire-client.h"

namespace fadewire {

// Joins or starts the Fadewire that omnetpp.ini asks for. The stations' options follow those of the ini file.
std::unique_ptr<Client> connectAsConfigured(const std::vector<Station>& stations, const std::vector<Option>& options);

}  // namespace fadewire

#endif
