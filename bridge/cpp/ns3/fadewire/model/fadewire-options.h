#ifndef FADEWIRE_OPTIONS_H
#define FADEWIRE_OPTIONS_H

#include "ns3/fadewire-station.h"

namespace ns3 {

/** The options that a model sets. They name devices or nodes, which need to be stations only when the simulation
 * starts. */
class FadewireOptions {
  public:
    /** Null stands for all. It replaces an earlier value, except for a capture, a summary or a plug-in. */
    void Set(Ptr<Object> sender, Ptr<Object> receiver, const std::string& key, const std::string& value);

    bool IsEmpty() const { return m_entries.empty(); }

    /** Whether the key was set for this station's frames to all. */
    bool Has(const FadewireStation& station, const std::string& key) const;

    std::vector<fadewire::Option> Resolve(const std::vector<Ptr<FadewireStation>>& stations) const;

  private:
    struct Entry {
        Ptr<Object> sender;
        Ptr<Object> receiver;
        std::string key;
        std::string value;
    };

    std::vector<Entry> m_entries;
};

}  // namespace ns3

#endif
