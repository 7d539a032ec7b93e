#pragma once

#include "core/evaluation/context.h"

#include <string>
#include <string_view>

namespace cascade::m {

/// The wrapping of a deflate stream: gzip's header and checksum, or none.
enum class Compression : std::uint8_t { GZip, Deflate };

std::string compress(const Context& context, std::string_view bytes, Compression compression);
/// Raises for a damaged stream. Throws LimitExceeded past `limits::binaryLength`.
std::string decompress(const Context& context, std::string_view bytes, Compression compression);

} // namespace cascade::m
