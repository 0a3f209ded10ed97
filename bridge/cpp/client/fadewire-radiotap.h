// Writes the radiotap header with which a simulator says how it sends an 802.11 frame.
#ifndef FADEWIRE_RADIOTAP_H
#define FADEWIRE_RADIOTAP_H

#include <optional>

#include "fadewire-messages.h"

namespace fadewire {

// What is unknown stays at its default.
struct Radiotap {
    Mcs mcs;
    std::uint32_t rateKbit = 0;  // of a frame without an MCS
    bool hasShortPreamble = false;
    std::uint16_t frequencyMhz = 0;
    std::int8_t powerDbm = Radio::kUnknownPower;
    std::optional<std::uint32_t> ampdu;  // the same number for all MPDUs of one aggregate
    bool isLastInAmpdu = false;

    // Replaces the bytes by the header, which a frame without an FCS is to follow.
    void writeTo(std::vector<std::uint8_t>& bytes) const {
        using Format = Mcs::Format;
        const auto [format, index, streams, widthMhz, guardNanos, isLdpc] = mcs;
        bytes.assign(8, 0);
        field(bytes, 1, 1, {{hasShortPreamble ? 2 : 0, 1}});
        if (format == Format::kNone && rateKbit != 0 && rateKbit % 500 == 0 && rateKbit < 64000) {
            field(bytes, 2, 1, {{rateKbit / 500, 1}});
        }
        if (frequencyMhz != 0) {
            field(bytes, 3, 2, {{frequencyMhz, 2}, {frequencyMhz < 3000 ? 0x80 : 0x100, 2}});
        }
        if (powerDbm != Radio::kUnknownPower) {
            field(bytes, 10, 1, {{std::uint8_t(powerDbm), 1}});
        }
        bool isShortGuard = guardNanos == 400;
        if (format == Format::kHt) {
            int flags = (widthMhz == 40 ? 1 : 0) | (isShortGuard ? 4 : 0) | (isLdpc ? 0x10 : 0);
            field(bytes, 19, 1, {{0x1f, 1}, {flags, 1}, {index + 8 * (streams - 1), 1}});
        }
        if (ampdu) {
            field(bytes, 20, 4, {{*ampdu, 4}, {isLastInAmpdu ? 0xc : 4, 4}});
        }
        int width = widthMhz >= 160 ? 3 : widthMhz / 40;
        if (format == Format::kVht) {
            const int widths[] = {0, 1, 4, 11};
            field(bytes, 21, 2,
                  {{0x44, 2}, {isShortGuard ? 4 : 0, 1}, {widths[width], 1}, {16 * index + streams, 4}, {isLdpc, 4}});
        }
        if (format == Format::kHe) {
            int data3 = index << 8 | (isLdpc ? 0x2000 : 0);
            int data5 = width | (guardNanos / 1600) << 4;
            field(bytes, 23, 2, {{0x40a0, 2}, {2, 2}, {data3, 4}, {data5, 2}, {streams, 2}});
        }
        bytes[2] = std::uint8_t(bytes.size());
    }

  private:
    // Marks a field as present, and appends its parts, each a value and its size, in little-endian order.
    static void field(std::vector<std::uint8_t>& bytes, int bit, std::size_t alignment,
                      std::initializer_list<std::pair<std::uint32_t, int>> parts) {
        bytes[4 + bit / 8] |= 1 << bit % 8;
        bytes.resize((bytes.size() + alignment - 1) / alignment * alignment);
        for (auto [value, size] : parts) {
            for (int i = 0; i < size; i++) {
                bytes.push_back(std::uint8_t(value >> 8 * i));
            }
        }
    }
};

}  // namespace fadewire

#endif
