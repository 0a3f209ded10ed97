#include "fadewire-packets.h"

#include <algorithm>
#include <memory>

namespace ns3 {
namespace {

void CopyByteTags(const Packet& from, Packet& to) {
    for (ByteTagIterator tags = from.GetByteTagIterator(); tags.HasNext();) {
        ByteTagIterator::Item item = tags.Next();
        if (item.GetTypeId().HasConstructor() && item.GetEnd() <= to.GetSize()) {
            std::unique_ptr<ObjectBase> made(item.GetTypeId().GetConstructor()());
            Tag& tag = dynamic_cast<Tag&>(*made);
            item.GetTag(tag);
            to.AddByteTag(tag, item.GetStart(), item.GetEnd());
        }
    }
}

}  // namespace

uint64_t FadewirePackets::Keep(Ptr<const Packet> packet) {
    m_packets.emplace(++m_lastTag, packet->Copy());
    return m_lastTag;
}

Ptr<Packet> FadewirePackets::Restore(const fadewire::Frame& frame) {
    auto kept = m_packets.find(frame.tag);
    if (kept == m_packets.end()) {
        return Create<Packet>(frame.data, frame.size);
    }
    const Packet& original = *kept->second;
    m_bytes.resize(original.GetSize());
    original.CopyData(m_bytes.data(), m_bytes.size());
    if (frame.size == 0 || std::equal(m_bytes.begin(), m_bytes.end(), frame.data, frame.data + frame.size)) {
        return original.Copy();
    }
    Ptr<Packet> changed = Create<Packet>(frame.data, frame.size);
    CopyByteTags(original, *changed);
    return changed;
}

}  // namespace ns3
