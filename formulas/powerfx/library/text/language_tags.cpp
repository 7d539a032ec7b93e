#include "powerfx/library/text/language_tags.h"

#include "culture/culture.h"

namespace cascade::powerfx {

const Culture& cultureArgument(const Call& call, std::size_t index) {
    if (!call.has(index) || call[index].isNull() || call.text(index).empty()) {
        return call.context().culture();
    }
    const std::shared_ptr<const Culture> culture = Culture::named(call.text(index));
    if (!culture) {
        raise(errorOf(ErrorKind::BadLanguageCode,
                      "\"{}\" is not a known language tag, such as \"en-US\" or \"de-DE\".",
                      call.text(index).substr(0, 60)));
    }
    return *culture;
}

} // namespace cascade::powerfx
