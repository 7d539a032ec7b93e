#include "workbook/languages.h"

#include "m/language.h"
#include "powerfx/language.h"

#include <array>

namespace cascade {

std::span<const Language* const> allLanguages() {
    static const std::array languages{&powerFxLanguage(), &mLanguage()};
    return languages;
}

const Language* languageWithId(std::string_view id) {
    for (const Language* language : allLanguages()) {
        if (language->id() == id) {
            return language;
        }
    }
    return nullptr;
}

const Language& powerFxLanguage() {
    return powerfx::language();
}

const Language& mLanguage() {
    return m::language();
}

bool isQuery(const Cell& cell) {
    return cell.formula() && cell.language() == &mLanguage();
}

} // namespace cascade
