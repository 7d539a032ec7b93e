#include "export/xlsx/xml.h"

#include "core/text/message.h"

namespace cascade::xlsx {
namespace {

/// Generous: some readers take fewer than four digits, and another escape may supply the last `_`.
bool startsLikeEscape(std::u16string_view text) {
    return text.starts_with(u"_x") &&
           text.substr(2, 1).find_first_of(u"0123456789abcdefABCDEF") == 0;
}

bool isXmlCharacter(char32_t character) {
    return character >= U' ' && !isHighSurrogate(character) && !isLowSurrogate(character) &&
           character != 0xFFFE && character != 0xFFFF;
}

} // namespace

std::string escaped(std::u16string_view text) {
    std::string xml;
    for (std::size_t position = 0; position < text.size();) {
        const std::size_t start = position;
        const char32_t character = nextCodePoint(text, position);
        if (std::u32string_view(U"<>&\"\t\n\r").find(character) != std::u32string_view::npos) {
            xml += message("&#{};", std::uint32_t{character});
        } else if (!isXmlCharacter(character) || startsLikeEscape(text.substr(start))) {
            xml += message("_x{:04X}_", std::uint32_t{character});
        } else if (character < 0x80) {
            xml += static_cast<char>(character);
        } else {
            xml += toUtf8(text.substr(start, position - start));
        }
    }
    return xml;
}

std::string document(std::string_view root, std::string content) {
    content.insert(
        0,
        message(R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?><{} )"
                R"(xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" )"
                R"(xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">)",
                root));
    content += message("</{}>", root);
    return content;
}

} // namespace cascade::xlsx
