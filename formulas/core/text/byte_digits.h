#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Bytes written as digits. The readers skip white space, and give nothing for any other fault.
namespace cascade {

std::string toBase64(std::string_view bytes);
std::optional<std::string> fromBase64(std::u16string_view text);

std::string toHexadecimal(std::string_view bytes); ///< In lower case.
std::optional<std::string> fromHexadecimal(std::u16string_view text);

} // namespace cascade
