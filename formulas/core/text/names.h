#pragma once

#include "core/text/text.h"

#include <optional>
#include <vector>

namespace cascade {

/// The distinct names of a record's fields or a table's columns, in order.
///
/// All rows of a table, and all records from one expression, share one Names, so an evaluator
/// can remember a field's position for as long as it meets the same object.
class Names final : public Object {
public:
    explicit Names(std::vector<Text> names);
    /// These names and then more, without sorting the first again.
    Names(const Names& first, const std::vector<Text>& more);

    std::size_t size() const { return names_.size(); }
    const Text& operator[](std::size_t index) const { return names_[index]; }
    const std::vector<Text>& all() const { return names_; }
    auto begin() const { return names_.begin(); }
    auto end() const { return names_.end(); }

    std::optional<std::size_t> find(std::u16string_view name) const;
    bool contains(std::u16string_view name) const { return find(name).has_value(); }

private:
    void sortTheRest();

    std::vector<Text> names_;
    std::vector<std::uint32_t> sorted_; ///< Positions in name order; empty when a scan is quicker.
};

inline Ref<const Names> makeNames(std::vector<Text> names) {
    return make<Names>(std::move(names));
}

/// A name that occurs twice, if there is one.
std::optional<Text> firstRepeated(const std::vector<Text>& names);

} // namespace cascade
