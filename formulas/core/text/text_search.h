#pragma once

#include "core/text/text.h"

#include <span>
#include <string_view>
#include <vector>

namespace cascade {

constexpr std::size_t nowhere = std::u16string_view::npos;

/// The first position of `part` at or after `from`, or `nowhere`. Linear for every input.
std::size_t findText(std::u16string_view text, std::u16string_view part, std::size_t from = 0);

/// The pieces between occurrences of `separator`. An empty separator occurs nowhere.
std::vector<std::u16string_view> splitText(std::u16string_view text, std::u16string_view separator);

/// The text with `fresh` for each occurrence of `old`. An empty `old` occurs nowhere.
Text replaceText(const Text& text, std::u16string_view old, std::u16string_view fresh);

/// Checks the length of the result before making it.
Text joinTexts(std::span<const std::u16string_view> texts, std::u16string_view separator = {});

} // namespace cascade
