#include "sources/identity.h"

#include "core/text/unicode.h"
#include "culture/casing.h"

#include <algorithm>

namespace cascade {
namespace {

bool isSecret(std::string_view key) {
    const std::u16string text = toUtf16(key);
    return std::ranges::any_of(
        std::initializer_list{u"pwd", u"password", u"secret", u"key", u"token"},
        [&](std::u16string_view word) {
            return findIgnoringCase(text, word) != std::u16string::npos;
        });
}

std::string bareUrl(std::string_view url, std::size_t hostStart) {
    url = url.substr(0, url.find_first_of("?#"));
    const std::size_t user = url.substr(0, url.find('/', hostStart)).rfind('@');
    return std::string(url.substr(0, hostStart))
        .append(url.substr(user == std::string_view::npos ? hostStart : user + 1));
}

/// The length of `key=value;`. A value in braces or quotes may hold a semicolon.
std::size_t lengthOfSetting(std::string_view text) {
    char closer = 0;
    for (std::size_t index = 0; index < text.size(); ++index) {
        const char character = text[index];
        if (closer != 0) {
            closer = character == closer ? '\0' : closer;
        } else if (character == ';') {
            return index + 1;
        } else if (character == '{' || character == '"' || character == '\'') {
            closer = character == '{' ? '}' : character;
        }
    }
    return text.size();
}

} // namespace

std::string withoutSecrets(std::string_view identity) {
    const std::size_t scheme = identity.find("://");
    if (scheme < identity.find_first_of("=?#")) {
        return bareUrl(identity, scheme + 3);
    }
    std::string kept;
    while (!identity.empty()) {
        const std::string_view setting = identity.substr(0, lengthOfSetting(identity));
        const std::size_t equals = setting.find('=');
        if (equals == std::string_view::npos || !isSecret(setting.substr(0, equals))) {
            kept += setting;
        }
        identity.remove_prefix(setting.size());
    }
    return kept;
}

} // namespace cascade
