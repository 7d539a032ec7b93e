#include "m/library/text/search.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "core/values/list.h"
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
