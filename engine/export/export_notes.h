#pragma once

#include "core/text/text.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace cascade {

/// What an export had to change, because its format cannot hold everything that a value can.
class ExportNotes {
public:
    enum class Change : std::uint8_t {
        DigitsAsText,
        FractionRounded,
        InfinityAsError,
        InfinityAsText,
        DateAsText,
        ZoneAsText,
        MillisecondsOnly,
        NegativeDuration,
        TimeWrapped,
        PartsAsJson,
        NoData,
        FormulaGuarded,
        HalfCharacter,
        MessageLeftOut,
        FormatLeftOut,
        SheetRenamed,
    };

    /// Says which value is being written, and which of its rows, from 0.
    void moveTo(const Text& name, std::optional<std::size_t> row = std::nullopt);
    /// Of the value being written: `'Sales'`, or `row 3 of 'Sales'`.
    std::string place() const;
    void add(Change change);

    /// A line for each kind of change, with where it was first made and how often.
    std::vector<std::string> lines() const;

private:
    struct Tally {
        std::string firstPlace;
        std::size_t count = 0;
    };

    Text name_;
    std::optional<std::size_t> row_;
    std::map<Change, Tally> tallies_;
};

} // namespace cascade
