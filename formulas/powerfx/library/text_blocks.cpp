#include "powerfx/library/text_blocks.h"

#include "core/text_search.h"
#include "core/unicode.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

constexpr std::size_t blockSize = std::size_t{1} << 16;

} // namespace

Text convertInBlocks(std::u16string_view text, const Context& context,
                     FunctionRef<std::u16string(std::u16string_view)> convert) {
    if (text.size() <= blockSize) {
        return convert(text);
    }
    std::u16string converted;
    converted.reserve(text.size());
    while (!text.empty()) {
        context.checkCancelled();
        const bool cutsPair = text.size() > blockSize && isHighSurrogate(text[blockSize - 1]);
        const std::u16string_view block = text.substr(0, blockSize - (cutsPair ? 1 : 0));
        const std::u16string more = convert(block);
        limits::checkTextLength(static_cast<double>(converted.size() + more.size()));
        converted += more;
        text.remove_prefix(block.size());
    }
    return converted;
}

std::size_t findInBlocks(std::u16string_view text, std::u16string_view part, std::size_t from,
                         const Context& context) {
    // Blocks overlap by the part's length, so they must be no shorter for the search to be linear.
    const std::size_t step = std::max(blockSize, part.size());
    for (; from + part.size() <= text.size(); from += step) {
        context.checkCancelled();
        const std::size_t found = findText(text.substr(0, from + step + part.size()), part, from);
        if (found != nowhere) {
            return found;
        }
    }
    return nowhere;
}

} // namespace cascade::powerfx
