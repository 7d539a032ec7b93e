#include "widgets/controls/locale_box.h"

#include "culture/culture.h"
#include "document/strings.h"

#include <algorithm>

namespace cascade::gui {
namespace {

/// Latin, Greek and Cyrillic come before it.
constexpr char16_t firstRareLetter = 0x0530;

std::vector<std::string> tagsAfter(const QString& noneTitle) {
    std::vector<std::string> tags = Culture::allTags();
    if (!noneTitle.isEmpty()) {
        tags.emplace(tags.begin());
    }
    return tags;
}

QString titleOf(const QString& tag) {
    const auto culture = Culture::named(tag.toStdString());
    if (!culture) {
        return tag;
    }
    const CultureName name = culture->name();
    const QString title = tag + " · " + toQt(name.englishName);
    // Looking for the fonts of a hundred scripts would hold up the list.
    const bool needsUsualFont =
        std::ranges::all_of(name.nativeName, [](char16_t unit) { return unit < firstRareLetter; });
    return needsUsualFont && name.nativeName != name.englishName
               ? title + " · " + toQt(name.nativeName)
               : title;
}

} // namespace

LocaleBox::LocaleBox(QWidget* parent, const QString& noneTitle)
    : SearchBox([=] { return tagsAfter(noneTitle); },
                [=](const QString& tag) { return tag.isEmpty() ? noneTitle : titleOf(tag); },
                parent) {
    setAccessibleName(tr("Locale"));
}

} // namespace cascade::gui
