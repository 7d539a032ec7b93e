#include "workbook/name_index.h"

#include <functional>
#include <utility>

namespace cascade {

void NameIndex::add(std::u16string_view name, CellId cell) {
    if (++count_ * 2 > slots_.size()) {
        for (const Slot slot : std::exchange(slots_, std::vector<Slot>(slots_.size() * 2))) {
            if (!slot.isFree()) {
                insert(slot);
            }
        }
    }
    insert({hashOf(name), cell});
}

void NameIndex::remove(std::u16string_view name, CellId cell) {
    std::size_t place = home(hashOf(name));
    while (slots_[place].cell != cell) {
        place = after(place);
    }
    slots_[place] = {};
    --count_;
    // The gap must not cut off the slots behind it.
    for (place = after(place); !slots_[place].isFree(); place = after(place)) {
        insert(std::exchange(slots_[place], {}));
    }
}

/// Many cells are numbered, and are looked for in turn. Names that differ only in their last digit
/// get neighbouring slots, so one cache miss serves them all. The runs are kept short, because
/// every other name that falls into one has to walk to its end.
std::uint32_t NameIndex::hashOf(std::u16string_view name) {
    constexpr unsigned longestRun = 16;
    constexpr std::size_t scatter = 0x9E3779B9;
    const unsigned last = name.empty() ? 0 : name.back();
    const std::size_t stem = std::hash<std::u16string_view>()(name.substr(0, name.size() - 1));
    return static_cast<std::uint32_t>(stem + last / longestRun * scatter + last % longestRun);
}

void NameIndex::insert(Slot slot) {
    std::size_t place = home(slot.hash);
    while (!slots_[place].isFree()) {
        place = after(place);
    }
    slots_[place] = slot;
}

} // namespace cascade
