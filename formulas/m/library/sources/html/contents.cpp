#include "m/library/sources/html/contents.h"

#include "core/runtime/cancel_scope.h"
#include "m/library/text/encoding.h"
#include "m/values/expect.h"

namespace cascade::m::html {

Page pageFrom(Context& context, const Value& contents) {
    return parsePage(context, contents.is(Kind::Binary)
                                  ? toUtf8(textFromFile(context, contents.as<Binary>().bytes(), {}))
                                  : toUtf8(expectText(contents)));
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
