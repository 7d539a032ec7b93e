#pragma once

#include <string_view>

namespace cascade::office {

/// `name` of `prefix:name`.
inline std::string_view localName(std::string_view qualified) {
    return qualified.substr(qualified.find(':') + 1);
}

/// `prefix` of `prefix:name`, or nothing.
inline std::string_view namePrefix(std::string_view qualified) {
    const std::size_t colon = qualified.find(':');
    return qualified.substr(0, colon == std::string_view::npos ? 0 : colon);
}

} // namespace cascade::office
