#pragma once

#include "core/values/origin.h"

#include <cstdint>
#include <string_view>
#include <vector>

namespace cascade {

/// Finds cells by name, in one flat array. It keeps only the names' hashes, so whoever asks must
/// compare the names of the cells that it is offered.
///
/// Opening a large workbook is bound by these look-ups, and std::unordered_map misses the cache
/// several times for each.
class NameIndex {
public:
    void add(std::u16string_view name, CellId cell);
    /// The cell must have been added by that name.
    void remove(std::u16string_view name, CellId cell);

    /// The first cell that may have this name and that `accepts`, or None.
    template <typename Accepts>
    CellId find(std::u16string_view name, const Accepts& accepts) const {
        const std::uint32_t hash = hashOf(name);
        for (std::size_t place = home(hash); !slots_[place].isFree(); place = after(place)) {
            if (slots_[place].hash == hash && accepts(slots_[place].cell)) {
                return slots_[place].cell;
            }
        }
        return CellId::None;
    }

private:
    struct Slot {
        std::uint32_t hash = 0;
        CellId cell = CellId::None;

        bool isFree() const { return cell == CellId::None; }
    };

    static std::uint32_t hashOf(std::u16string_view name);
    std::size_t home(std::uint32_t hash) const { return hash & (slots_.size() - 1); }
    std::size_t after(std::size_t place) const { return (place + 1) & (slots_.size() - 1); }
    void insert(Slot slot);

    /// A power of two, at most half full. No free slot lies between a slot and its home.
    std::vector<Slot> slots_ = std::vector<Slot>(8);
    std::size_t count_ = 0;
};

} // namespace cascade
