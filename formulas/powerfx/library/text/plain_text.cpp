#include "powerfx/library/text/plain_text.h"

#include "core/text/text_search.h"
#include "core/text/unicode.h"
#include "culture/casing.h"
#include "culture/characters.h"

#include <libxml/HTMLparser.h>

#include <algorithm>
#include <charconv>
#include <optional>

namespace cascade::powerfx {
namespace {

struct Tag {
    std::u16string name; ///< In lower case.
    bool closes = false;
};

/// `inside` is what stands between the angle brackets.
Tag readTag(std::u16string_view inside) {
    inside = trimWhiteSpace(inside);
    Tag tag{.closes = inside.starts_with(u'/')};
    for (const char16_t unit : trimWhiteSpace(inside.substr(tag.closes ? 1 : 0))) {
        if (isWhiteSpace(unit) || unit == u'/') {
            break;
        }
        tag.name += static_cast<char16_t>(toLower(unit));
    }
    return tag;
}

std::u16string_view lineBreaksFor(const Tag& tag) {
    if (tag.closes) {
        return {};
    }
    if (tag.name == u"br" || tag.name == u"li") {
        return u"\r\n";
    }
    return tag.name == u"div" || tag.name == u"p" || tag.name == u"tr" ? u"\r\n\r\n" : u"";
}

bool hidesContent(const Tag& tag) {
    return tag.name == u"header" || tag.name == u"script" || tag.name == u"style";
}

/// The position just past the first tag that closes `name`, or `nowhere`.
std::size_t pastClosingTag(std::u16string_view markup, std::u16string_view name,
                           const Context& context) {
    for (std::size_t start = markup.find(u'<'); start != nowhere;) {
        context.checkCancelled();
        const std::size_t end = markup.find_first_of(u"<>", start + 1);
        if (end != nowhere && markup[end] == u'>') {
            const Tag tag = readTag(markup.substr(start + 1, end - start - 1));
            if (tag.closes && tag.name == name) {
                return end + 1;
            }
        }
        start = markup.find(u'<', end);
    }
    return nowhere;
}

std::u16string withoutTags(std::u16string_view markup, const Context& context) {
    std::u16string text;
    // What is never closed from one place is not from any later one, so one search is enough.
    std::vector<std::u16string> neverClosed;
    while (true) {
        context.checkCancelled();
        const std::size_t start = markup.find(u'<');
        const std::size_t end = markup.find(u'>', start);
        if (end == nowhere) {
            return text.append(markup);
        }
        const bool isComment = markup.substr(start).starts_with(u"<!--");
        const Tag tag =
            isComment ? Tag{u"!--"} : readTag(markup.substr(start + 1, end - start - 1));
        text.append(markup.substr(0, start)).append(lineBreaksFor(tag));
        std::size_t next = end + 1;
        if ((isComment || (hidesContent(tag) && !tag.closes)) &&
            std::ranges::count(neverClosed, tag.name) == 0) {
            const std::size_t found = isComment
                                          ? markup.find(u"-->", start)
                                          : pastClosingTag(markup.substr(next), tag.name, context);
            if (found == nowhere) {
                neverClosed.push_back(tag.name);
            } else {
                next = isComment ? found + 3 : next + found;
            }
        }
        markup.remove_prefix(next);
    }
}

/// `name` is what stands between `&` and `;`.
std::optional<char32_t> characterNamed(const std::string& name) {
    if (!name.starts_with('#')) {
        const htmlEntityDesc* entity =
            htmlEntityLookup(reinterpret_cast<const xmlChar*>(name.c_str()));
        return entity ? std::optional<char32_t>(entity->value) : std::nullopt;
    }
    const bool isHexadecimal = name.starts_with("#x") || name.starts_with("#X");
    const char* const end = name.data() + name.size();
    std::uint32_t number = 0;
    const auto [stop, fault] = std::from_chars(name.data() + (isHexadecimal ? 2 : 1), end, number,
                                               isHexadecimal ? 16 : 10);
    const bool isCharacter =
        number <= 0x10FFFF && !isHighSurrogate(number) && !isLowSurrogate(number);
    return fault == std::errc() && stop == end && isCharacter ? std::optional<char32_t>(number)
                                                              : std::nullopt;
}

std::u16string withReferencesRead(std::u16string_view text, const Context& context) {
    std::u16string read;
    for (std::size_t start = 0; (start = text.find(u'&')) != nowhere;) {
        context.checkCancelled();
        read.append(text.substr(0, start));
        text.remove_prefix(start + 1);
        const std::size_t end = text.find_first_of(u"&;");
        const std::optional<char32_t> character = end != nowhere && text[end] == u';'
                                                      ? characterNamed(toUtf8(text.substr(0, end)))
                                                      : std::nullopt;
        appendCodePoint(read, character.value_or(U'&'));
        text.remove_prefix(character ? end + 1 : 0);
    }
    return read.append(text);
}

} // namespace

Text plainTextOf(std::u16string_view markup, const Context& context) {
    return Text(trimWhiteSpace(withReferencesRead(withoutTags(markup, context), context)));
}

} // namespace cascade::powerfx
