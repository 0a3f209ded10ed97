#include "fadewire-options.h"

#include <algorithm>
#include <set>

namespace ns3 {
namespace {

bool MayRepeat(const std::string& key) {
    return key == "plugin" || key.find("capture") != std::string::npos || key.find("summary") != std::string::npos;
}

std::vector<uint16_t> NumbersOf(Ptr<Object> object, const std::vector<Ptr<FadewireStation>>& stations,
                                const std::string& key) {
    if (!object) {
        return {fadewire::kAllStations};
    }
    std::vector<uint16_t> numbers;
    for (std::size_t number = 0; number < stations.size(); number++) {
        if (stations[number]->IsNamedBy(object)) {
            numbers.push_back(number);
        }
    }
    if (numbers.empty()) {
        throw fadewire::Error("the option " + key +
                              " is set for a device or node that is no station. Give that to "
                              "Install or InstallErrorModel too.");
    }
    return numbers;
}

}  // namespace

void FadewireOptions::Set(Ptr<Object> sender, Ptr<Object> receiver, const std::string& key, const std::string& value) {
    m_entries.push_back({sender, receiver, key.compare(0, 2, "--") == 0 ? key.substr(2) : key, value});
}

bool FadewireOptions::Has(const FadewireStation& station, const std::string& key) const {
    return std::any_of(m_entries.begin(), m_entries.end(), [&](const Entry& entry) {
        return entry.key == key && !entry.receiver && (!entry.sender || station.IsNamedBy(entry.sender));
    });
}

// From the last to the first, so that the latest value stays.
std::vector<fadewire::Option> FadewireOptions::Resolve(const std::vector<Ptr<FadewireStation>>& stations) const {
    std::vector<fadewire::Option> options;
    std::set<std::tuple<uint16_t, uint16_t, std::string>> taken;
    for (auto entry = m_entries.rbegin(); entry != m_entries.rend(); ++entry) {
        for (uint16_t sender : NumbersOf(entry->sender, stations, entry->key)) {
            for (uint16_t receiver : NumbersOf(entry->receiver, stations, entry->key)) {
                if (taken.emplace(sender, receiver, entry->key).second || MayRepeat(entry->key)) {
                    options.push_back({entry->key, entry->value, sender, receiver});
                }
            }
        }
    }
    std::reverse(options.begin(), options.end());
    return options;
}

}  // namespace ns3
