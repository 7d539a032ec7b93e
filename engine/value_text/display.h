#pragma once

#include "core/values/value.h"

#include <string>

namespace cascade {

class Culture;

/// A value for a person who reads in `locale`. Text is given whole, an error as its message, and
/// a table, list or record in a few words. Forces nothing.
///
/// `format` is a cell's number format. It applies to numbers and dates.
std::u16string displayText(const Value& value, const Culture& locale,
                           std::u16string_view format = {});
/// The same for a value inside the cell's table, list or record. Those are of many kinds, so a
/// format for numbers leaves dates alone, and the other way round.
std::u16string displayPart(const Value& value, const Culture& locale, std::u16string_view format);

/// `text` on one line of at most `length` units, with a visible sign for each control character.
std::u16string oneLine(std::u16string_view text, std::size_t length = SIZE_MAX);

/// The columns that the text takes in a terminal.
std::size_t terminalWidth(std::u16string_view text);

/// What is wrong with a cell's number format. Empty if nothing is.
std::string formatProblem(std::u16string_view format);

} // namespace cascade
