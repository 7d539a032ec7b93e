#include "storage/file_error.h"

#include "core/text/message.h"

namespace cascade {

std::string locatedMessage(std::string_view file, FilePosition position, std::string_view text) {
    if (position.line == 0) {
        return message("{}: {}", file, text);
    }
    return message("{}:{}:{}: {}", file, position.line, position.column, text);
}

} // namespace cascade
