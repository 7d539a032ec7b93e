#pragma once

#include "core/text/text.h"
#include "core/text/unicode.h"

#include <fmt/core.h>

#include <concepts>
#include <string>

namespace cascade {
namespace detail {

template <typename Argument>
decltype(auto) printable(const Argument& argument) {
    if constexpr (std::convertible_to<const Argument&, std::u16string_view>) {
        return toUtf8(argument);
    } else {
        return (argument);
    }
}

} // namespace detail

/// `fmt::format` that also takes Text and UTF-16 strings. The result is UTF-8.
template <typename... Arguments>
std::string message(std::string_view pattern, const Arguments&... arguments) {
    return fmt::format(fmt::runtime(pattern), detail::printable(arguments)...);
}

} // namespace cascade
