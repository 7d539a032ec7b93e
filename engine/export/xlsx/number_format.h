#pragma once

#include "core/values/value.h"

#include <optional>
#include <string>

namespace cascade::xlsx {

/// A cell's format, as an xlsx file has it.
struct NumberFormat {
    enum class Subject : std::uint8_t { Number, Date, Clock };

    std::u16string code;
    Subject subject = Subject::Number;

    /// In a spreadsheet the format decides what a number is, so it must not be given to others.
    bool suits(Kind kind) const;
};

/// Empty for a format that is faulty, or longer than Excel allows. Its language is left out.
std::optional<NumberFormat> translateFormat(std::u16string_view format);

} // namespace cascade::xlsx
