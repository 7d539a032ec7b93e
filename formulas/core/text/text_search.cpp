#include "core/text/text_search.h"

#include "core/runtime/cancel_ticker.h"
#include "core/runtime/limits.h"

#include <cstdint>

namespace cascade {
namespace {

std::size_t findShortText(std::u16string_view text, std::u16string_view part, std::size_t from) {
    for (;; from += CancelTicker::stretch) {
        const std::u16string_view head = text.substr(0, from + CancelTicker::stretch + part.size());
        const std::size_t found = head.find(part, from);
        if (found != nowhere || head.size() == text.size()) {
            return found;
        }
        CancelScope::check();
    }
}

/// Knuth, Morris and Pratt's search, which never reads a unit of the text twice.
std::size_t findLongText(std::u16string_view text, std::u16string_view part, std::size_t from) {
    // The longest that starts and ends each prefix.
    std::vector<std::uint32_t> borders(part.size());
    CancelTicker ticker;
    const auto extended = [&](std::uint32_t matched, char16_t unit) {
        ticker.pass();
        while (matched > 0 && part[matched] != unit) {
            matched = borders[matched - 1];
        }
        return part[matched] == unit ? matched + 1 : 0;
    };
    for (std::size_t index = 1; index < part.size(); ++index) {
        borders[index] = extended(borders[index - 1], part[index]);
    }
    std::uint32_t matched = 0;
    for (std::size_t index = from; index < text.size(); ++index) {
        matched = extended(matched, text[index]);
        if (matched == part.size()) {
            return index + 1 - matched;
        }
    }
    return nowhere;
}

} // namespace

std::size_t findText(std::u16string_view text, std::u16string_view part, std::size_t from) {
    constexpr std::size_t longestPlainSearch = 32;
    if (from > text.size()) {
        return nowhere;
    }
    return part.size() <= longestPlainSearch ? findShortText(text, part, from)
                                             : findLongText(text, part, from);
}

std::vector<std::u16string_view> splitText(std::u16string_view text,
                                           std::u16string_view separator) {
    std::vector<std::u16string_view> pieces;
    for (std::size_t end = 0; !separator.empty() && (end = findText(text, separator)) != nowhere;) {
        limits::checkItemCount(static_cast<double>(pieces.size()));
        pieces.push_back(text.substr(0, end));
        text.remove_prefix(end + separator.size());
    }
    pieces.push_back(text);
    return pieces;
}

Text replaceText(const Text& text, std::u16string_view old, std::u16string_view fresh) {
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

Text joinTexts(std::span<const std::u16string_view> texts, std::u16string_view separator) {
    if (texts.empty()) {
        return {};
    }
    double size = static_cast<double>(separator.size()) * static_cast<double>(texts.size() - 1);
    for (const std::u16string_view text : texts) {
        size += static_cast<double>(text.size());
    }
    limits::checkTextLength(size);
    std::u16string joined;
    joined.reserve(static_cast<std::size_t>(size));
    joined += texts.front();
    for (const std::u16string_view text : texts.subspan(1)) {
        CancelScope::check();
        joined.append(separator).append(text);
    }
    return joined;
}

} // namespace cascade
