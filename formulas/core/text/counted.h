#pragma once

#include "core/text/message.h"

namespace cascade {

/// `1 row`, `2 rows`. The noun's plural must only add an s.
inline std::string counted(std::size_t count, std::string_view noun) {
    return message("{} {}{}", count, noun, count == 1 ? "" : "s");
}

} // namespace cascade
