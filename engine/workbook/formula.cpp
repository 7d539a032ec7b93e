#include "workbook/formula.h"

#include "core/language/authoring.h"

namespace cascade {

Formula Formula::typed(const Language& language, std::u16string_view source, Dialect dialect) {
    if (dialect == Dialect::Dot) {
        return {&language, Text(source)};
    }
    const std::u16string converted = language.authoring().convert(source, dialect, Dialect::Dot);
    const Diagnostics faults = language.checkSyntax(source, dialect);
    if (faults.empty()) {
        return {&language, converted};
    }
    // Text that reads the same in both dialects needs no mark.
    const bool dialectMatters =
        converted != source || faults != language.checkSyntax(source, Dialect::Dot);
    return {&language, Text(source), dialectMatters ? dialect : Dialect::Dot};
}

Dialect Formula::dialectWhenShownIn(Dialect shown) const {
    return shown == dialect || language->checkSyntax(source, dialect).empty() ? shown : dialect;
}

std::u16string Formula::shownIn(Dialect shown) const {
    if (dialectWhenShownIn(shown) == dialect) {
        return std::u16string(source.view());
    }
    return language->authoring().convert(source, dialect, shown);
}

} // namespace cascade
