#pragma once

#include "core/text/text_search.h"
#include "core/values/value.h"

#include <bitset>
#include <span>
#include <string_view>
#include <vector>

namespace cascade::m {

Value listOfTexts(const std::vector<std::u16string_view>& texts);

/// A set of UTF-16 units, which is what M's text functions mean by characters.
class CharacterSet {
public:
    /// Each unit of the text.
    explicit CharacterSet(std::u16string_view units);
    /// Reads one character or a list of them, and raises for anything else.
    static CharacterSet from(const Value& characters);

    bool contains(char16_t unit) const;

private:
    void add(char16_t unit);

    std::bitset<128> ascii_;
    std::u16string others_; ///< In order, and each once.
};

/// Raises unless the value is a text of one unit.
char16_t characterFrom(const Value& character);

} // namespace cascade::m
