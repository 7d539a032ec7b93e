#pragma once

#include "widgets/controls/search_box.h"

namespace cascade::gui {

/// Chooses among all of ICU's locales. The key is the tag.
class LocaleBox : public SearchBox {
    Q_OBJECT

public:
    /// With `noneTitle`, the first entry has that title and the empty key.
    explicit LocaleBox(QWidget* parent = nullptr, const QString& noneTitle = {});
};

} // namespace cascade::gui
