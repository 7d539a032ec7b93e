#pragma once

#include <string>
#include <string_view>

/// The writer of Excel's xlsx files (Office Open XML).
namespace cascade::xlsx {

/// Any text, as an element's content or an attribute's value. What XML cannot hold is written as
/// `_x0001_`, and so is an underscore that would be taken for the start of that.
std::string escaped(std::u16string_view text);

/// A part whose root is this element of SpreadsheetML. The prefix `r` is that of relationships.
std::string document(std::string_view root, std::string content);

} // namespace cascade::xlsx
