#pragma once

#include "workbook/cell.h"

#include <optional>
#include <string>

/// Values as a person types them into a grid, with no formula syntax around them.
namespace cascade {

class Context;
class Culture;

/// Reads `1.234,5`, `19%`, a date, a time, `true` or `false` as `locale` writes them. Nothing is
/// null. Anything else is text: so is a number with misplaced grouping, leading zeros or too many
/// digits to be exact, and whatever follows a `'`.
Value readTypedValue(std::u16string_view text, const Culture& locale);
/// The same for a column of that kind. Empty if the text is no such value.
std::optional<Value> readTypedValue(std::u16string_view text, Kind kind, const Culture& locale);

/// A date, a time or both, with or without an offset. A date must have its day and its year.
std::optional<Value> readWrittenMoment(std::u16string_view text, const Culture& locale);

/// A scalar in full, for an editor or the clipboard. Given its kind, it reads back the same.
std::u16string typedText(const Value& value, const Culture& locale);
/// The same, but with a `'` before text that would otherwise be read as something else.
std::u16string typedTextOfAnyKind(const Value& value, const Culture& locale);

/// The formula of an input that has this scalar value.
Formula constantFormula(const Value& value, const Language& language, Context& context);

} // namespace cascade
