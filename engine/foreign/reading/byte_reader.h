#pragma once

#include "office/bytes/little_endian.h"
#include "storage/file_error.h"

#include <concepts>
#include <string>

namespace cascade::foreign {

/// Takes bytes from the front. Where there are too few it throws a FileError with its complaint.
class ByteReader {
public:
    ByteReader(std::string_view bytes, std::string_view complaint)
        : rest_(bytes), complaint_(complaint) {}

    bool isAtEnd() const { return rest_.empty(); }

    std::string_view take(std::size_t count) {
        if (count > rest_.size()) {
            throw FileError(std::string(complaint_));
        }
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }

    /// The lowest byte comes first.
    template <std::unsigned_integral Number>
    Number number() {
        return office::littleEndian<Number>(take(sizeof(Number)));
    }

    /// Bytes that follow their 32-bit count.
    std::string_view block() { return take(number<std::uint32_t>()); }

private:
    std::string_view rest_;
    std::string_view complaint_;
};

} // namespace cascade::foreign
