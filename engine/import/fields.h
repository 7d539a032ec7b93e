#pragma once

#include "core/values/value.h"

#include <initializer_list>
#include <string_view>
#include <vector>

/// What can be told from one field of a data file by itself.
namespace cascade {

/// Null, or a text of white space at most.
bool isBlank(const Value& value);
/// What a statement prints where it has no value.
bool isDash(std::u16string_view text);
/// A dash, `n/a`, `#DIV/0!` and the like.
bool isPlaceholder(std::u16string_view text);
/// From 1900 to 2199.
bool isYear(std::u16string_view text);

/// Whether a word of the heading ends in one of these, as `AppVersion` and `Buchungsdatum` do.
bool mentions(std::u16string_view heading, std::initializer_list<std::u16string_view> words);

/// The runs of digits between the separators. Empty if the text has anything else.
std::vector<std::u16string_view> digitGroups(std::u16string_view text, char16_t separator);
/// `10.2026` or `2026.10`: the month, or else an empty text.
std::u16string_view monthOfDottedMonth(std::u16string_view text);
/// The separator of a date such as `26-01-15`, in which any part could be the year. Otherwise 0.
char16_t separatorOfShortDate(std::u16string_view text);

} // namespace cascade
