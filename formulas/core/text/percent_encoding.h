#pragma once

#include <string>
#include <string_view>

namespace cascade {

/// Writes every byte as `%XX` but ASCII's letters and digits, `-._~`, and those in `kept`. Throws
/// LimitExceeded past `limits::textLength`.
std::string percentEncoded(std::string_view bytes, std::string_view kept = {});

} // namespace cascade
