#include "powerfx/values/hexadecimal.h"

#include "core/text/unicode.h"

#include <charconv>

namespace cascade::powerfx {

std::optional<std::uint64_t> readHexadecimal(std::u16string_view digits) {
    const std::string bytes = toUtf8(digits);
    const char* const end = bytes.data() + bytes.size();
    std::uint64_t number = 0;
    const auto [stop, fault] = std::from_chars(bytes.data(), end, number, 16);
    return fault == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

} // namespace cascade::powerfx
