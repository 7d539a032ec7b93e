#pragma once

#include <string>

namespace cascade::foreign::power_bi {

/// Decodes the "plain LZ77" of Microsoft's MS-XCA, to `size` bytes. Throws FileError.
std::string decodePlainLz77(std::string_view packed, std::size_t size);

} // namespace cascade::foreign::power_bi
