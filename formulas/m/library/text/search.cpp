#include "m/library/text/search.h"

#include "core/cancel_scope.h"
#include "core/limits.h"
#include "core/list.h"
#include "m/values/expect.h"

#include <algorithm>

namespace cascade::m {

Value listOfTexts(const std::vector<std::u16string_view>& texts) {
    std::vector<Value> items;
    items.reserve(texts.size());
    for (const std::u16string_view text : texts) {
        CancelScope::check();
        items.emplace_back(Text(text));
    }
    return makeList(std::move(items));
}

Text replaced(const Text& text, std::u16string_view old, std::u16string_view fresh) {
    const auto forEachOccurrence = [&](const auto& visit) {
        for (std::size_t found = old.empty() ? nowhere : findText(text, old); found != nowhere;
             found = findText(text, old, found + old.size())) {
            CancelScope::check();
            visit(found);
        }
    };
    std::size_t count = 0;
    forEachOccurrence([&](std::size_t) { ++count; });
    if (count == 0) {
        return text;
    }
    const std::size_t size = text.size() - count * old.size() + count * fresh.size();
    limits::checkTextLength(static_cast<double>(size));

    std::u16string result;
    result.reserve(size);
    std::size_t copied = 0;
    forEachOccurrence([&](std::size_t found) {
        result.append(text.view().substr(copied, found - copied)).append(fresh);
        copied = found + old.size();
    });
    return result.append(text.view().substr(copied));
}

CharacterSet::CharacterSet(std::u16string_view units) {
    for (const char16_t unit : units) {
        add(unit);
    }
}

void CharacterSet::add(char16_t unit) {
    CancelScope::check();
    if (unit < ascii_.size()) {
        ascii_.set(unit);
    } else if (!contains(unit)) {
        others_.insert(std::ranges::lower_bound(others_, unit), unit);
    }
}

CharacterSet CharacterSet::from(const Value& characters) {
    if (!characters.is(Kind::List)) {
        return CharacterSet(std::u16string{characterFrom(characters)});
    }
    CharacterSet set(u"");
    for (const Value& character : characters.as<List>()) {
        set.add(characterFrom(character));
    }
    return set;
}

bool CharacterSet::contains(char16_t unit) const {
    return unit < ascii_.size() ? ascii_[unit] : std::ranges::binary_search(others_, unit);
}

char16_t characterFrom(const Value& character) {
    if (expectText(character).size() != 1) {
        fail("A single character is needed, not {}.", describe(character));
    }
    return character.asText().front();
}

} // namespace cascade::m
