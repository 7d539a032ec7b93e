#include "culture/collation.h"

#include "core/runtime/cancel_ticker.h"
#include "core/runtime/limits.h"
#include "culture/characters.h"
#include "culture/culture.h"
#include "culture/icu_calls.h"
#include "culture/interned.h"

#include <unicode/ucol.h>
#include <unicode/uiter.h>
#include <unicode/unorm2.h>
#include <unicode/usearch.h>

#include <array>

// NOLINTBEGIN(bugprone-suspicious-stringview-data-usage): icuLength passes each size along.
namespace cascade {
namespace {

UCollationStrength strengthOf(Sensitivity sensitivity) {
    switch (sensitivity) {
    case Sensitivity::Letters:
        return UCOL_PRIMARY;
    case Sensitivity::Accents:
        return UCOL_SECONDARY;
    case Sensitivity::AccentsAndCase:
        break;
    }
    return UCOL_TERTIARY;
}

/// Windows takes a ligature for its two letters, except in a language where it is a letter itself.
IcuHandle<UCollator> openCollator(const Culture& culture) {
    constexpr std::int32_t longestQuickRules = 2'000;
    IcuHandle<UCollator> collator(callIcu(ucol_open, culture.tag().c_str()), ucol_close);
    std::int32_t length = 0;
    const char16_t* own = ucol_getRules(collator.get(), &length);
    if (length > longestQuickRules) {
        return collator;
    }
    std::u16string rules(own, static_cast<std::size_t>(length));
    const std::pair<char16_t, std::u16string_view> ligatures[] = {
        {u'æ', u"&ae=æ &AE=Æ"}, {u'œ', u"&oe=œ &OE=Œ"}, {u'ß', u"&ss=ß"}};
    for (const auto& [ligature, rule] : ligatures) {
        rules += rules.find(ligature) == std::u16string::npos ? rule : u"";
    }
    return {callIcu(ucol_openRules, rules.data(), icuLength(rules), UCOL_DEFAULT,
                    UCOL_DEFAULT_STRENGTH, nullptr),
            ucol_close};
}

constexpr std::size_t stretch = CancelTicker::stretch;

/// Gives ICU a long text, and ends it where it stands on cancellation, which no exception can carry
/// through ICU. Check the CancelScope before using the result.
class Feed : public UCharIterator {
public:
    explicit Feed(std::u16string_view text) : UCharIterator() {
        uiter_setString(this, text.data(), icuLength(text));
        plainNext_ = std::exchange(next, [](UCharIterator* iterator) {
            if (CancelScope::flag() && CancelScope::flag()->isRequested()) {
                iterator->limit = iterator->index;
            }
            return static_cast<Feed*>(iterator)->plainNext_(iterator);
        });
    }

private:
    UCharIteratorNext* plainNext_;
};

std::string longSortKey(const UCollator* collator, std::u16string_view text) {
    for (std::size_t capacity = text.size() * 2;; capacity *= 2) {
        limits::checkBinaryLength(static_cast<double>(capacity + 1));
        std::string key(capacity, '\0');
        Feed feed(text);
        std::array<std::uint32_t, 2> state{};
        const auto length = static_cast<std::size_t>(callIcu(
            ucol_nextSortKeyPart, collator, &feed, state.data(),
            reinterpret_cast<std::uint8_t*>(key.data()), static_cast<std::int32_t>(capacity)));
        CancelScope::check();
        if (length < capacity) {
            // With the zero that ends a short text's key.
            key.resize(length + 1);
            return key;
        }
    }
}

enum class End : std::uint8_t { Front, Back };

/// So much of one end of the text that no match of `sought` can cover it, or else the whole. A
/// match may be of any length, as some characters have no weight, so this goes by sort keys.
std::u16string_view beyondAnyMatch(const Collation& collation, std::u16string_view text, End end,
                                   std::u16string_view sought) {
    constexpr std::size_t shortest = 1'024;
    if (text.size() <= shortest) {
        return text;
    }
    const std::size_t enough = 2 * collation.sortKey(sought).size() + shortest / 4;
    for (std::size_t length = shortest; length < text.size(); length *= 2) {
        const std::u16string_view piece =
            text.substr(end == End::Front ? 0 : text.size() - length, length);
        if (collation.sortKey(piece).size() > enough) {
            return piece;
        }
    }
    return text;
}

} // namespace

struct Collation::Rules {
    /// ICU refuses to search in, or for, empty text.
    IcuHandle<UStringSearch> search(std::u16string_view text, std::u16string_view sought) const {
        return {callIcu(usearch_openFromCollator, sought.data(), icuLength(sought), text.data(),
                        icuLength(text), collator.get(), nullptr),
                usearch_close};
    }

    IcuHandle<UCollator> collator;
};

const Collation& Collation::of(const Culture& culture, Sensitivity sensitivity) {
    static Interned<std::pair<std::string, Sensitivity>, Collation> collations;
    return *collations.get({culture.tag(), sensitivity},
                           [&] { return std::make_shared<Collation>(culture, sensitivity); });
}

Collation::Collation(const Culture& culture, Sensitivity sensitivity)
    : rules_(std::make_unique<Rules>(Rules{openCollator(culture)})) {
    ucol_setStrength(rules_->collator.get(), strengthOf(sensitivity));
}

Collation::~Collation() = default;

std::weak_ordering Collation::compare(std::u16string_view left, std::u16string_view right) const {
    if (left.size() + right.size() <= stretch) {
        return ucol_strcoll(rules_->collator.get(), left.data(), icuLength(left), right.data(),
                            icuLength(right)) <=> UCOL_EQUAL;
    }
    Feed first(left);
    Feed second(right);
    const UCollationResult order =
        callIcu(ucol_strcollIter, rules_->collator.get(), &first, &second);
    CancelScope::check();
    return order <=> UCOL_EQUAL;
}

std::string Collation::sortKey(std::u16string_view text) const {
    if (text.size() > stretch) {
        return longSortKey(rules_->collator.get(), text);
    }
    std::string key(text.size() * 2 + 8, '\0');
    while (true) {
        const std::size_t capacity = key.size();
        const auto length = static_cast<std::size_t>(ucol_getSortKey(
            rules_->collator.get(), text.data(), icuLength(text),
            reinterpret_cast<std::uint8_t*>(key.data()), static_cast<std::int32_t>(capacity)));
        key.resize(length);
        if (length <= capacity) {
            return key;
        }
    }
}

std::optional<TextMatch> Collation::find(std::u16string_view text, std::u16string_view sought,
                                         std::size_t from) const {
    if (from <= text.size() && compare(sought, u"") == 0) {
        return TextMatch{from, 0};
    }
    if (from >= text.size()) {
        return std::nullopt;
    }
    // ICU's search cannot be stopped, so it is given a stretch at a time until one has a match.
    for (; text.size() - from > stretch; from += stretch) {
        CancelScope::check();
        const std::size_t overlap =
            beyondAnyMatch(*this, text.substr(from + stretch), End::Front, sought).size();
        const auto trial = rules_->search(text.substr(from, stretch + overlap), sought);
        if (callIcu(usearch_first, trial.get()) != USEARCH_DONE) {
            break;
        }
    }
    const auto search = rules_->search(text, sought);
    const std::int32_t offset =
        callIcu(usearch_following, search.get(), static_cast<std::int32_t>(from));
    if (offset == USEARCH_DONE) {
        return std::nullopt;
    }
    return TextMatch{static_cast<std::size_t>(offset),
                     static_cast<std::size_t>(usearch_getMatchedLength(search.get()))};
}

bool Collation::startsWith(std::u16string_view text, std::u16string_view prefix) const {
    const std::optional<TextMatch> match =
        find(beyondAnyMatch(*this, text, End::Front, prefix), prefix);
    return match && compare(text.substr(0, match->offset), u"") == 0;
}

bool Collation::endsWith(std::u16string_view text, std::u16string_view suffix) const {
    if (const bool isEmpty = compare(suffix, u"") == 0; isEmpty || text.empty()) {
        return isEmpty;
    }
    text = beyondAnyMatch(*this, text, End::Back, suffix);
    const auto search = rules_->search(text, suffix);
    const std::int32_t offset = callIcu(usearch_last, search.get());
    return offset != USEARCH_DONE &&
           compare(text.substr(static_cast<std::size_t>(offset)), suffix) == 0;
}

std::u16string withoutAccents(std::u16string_view text) {
    std::u16string letters =
        readIcu(unorm2_normalize, callIcu(unorm2_getNFDInstance), text.data(), icuLength(text));
    std::erase_if(letters, [](char16_t unit) {
        return categoryOf(unit) == CharacterCategory::NonSpacingMark;
    });
    return readIcu(unorm2_normalize, callIcu(unorm2_getNFCInstance), letters.data(),
                   icuLength(letters));
}

} // namespace cascade
// NOLINTEND(bugprone-suspicious-stringview-data-usage)
