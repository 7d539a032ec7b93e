#include "m/library/sources/html/contents.h"

#include "core/cancel_scope.h"
#include "culture/encoding.h"
#include "m/library/text/encoding.h"
#include "m/values/expect.h"

namespace cascade::m::html {

Page pageFrom(const Context& context, const Value& contents) {
    if (!contents.is(Kind::Binary)) {
        return parsePage(context, toUtf8(expectText(contents)));
    }
    const std::string_view bytes = contents.as<Binary>().bytes();
    if (!markedCodePage(bytes) && !isValidUtf8(bytes)) {
        raiseError(Reason::DataFormat,
                   "The HTML is not UTF-8. Decode it first with Text.FromBinary and its code page, "
                   "such as 1252 for Western Windows.");
    }
    return parsePage(context, toUtf8(textFromBytes(bytes, {})));
}

Text shownText(const Page& page, const Element& element) {
    std::string shown;
    bool isAfterSpace = false;
    for (const char character : page.textOf(element)) {
        CancelScope::check();
        const bool isSpace = whiteSpace.find(character) != std::string_view::npos;
        if (!isSpace) {
            shown.append(isAfterSpace && !shown.empty() ? 1 : 0, ' ') += character;
        }
        isAfterSpace = isSpace;
    }
    return Text::fromUtf8(shown);
}

} // namespace cascade::m::html
