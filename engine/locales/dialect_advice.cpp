#include "locales/dialect_advice.h"

#include "core/language/authoring.h"
#include "powerfx/syntax/separators.h"
#include "workbook/languages.h"

namespace cascade {
namespace {

Dialect otherThan(Dialect dialect) {
    return dialect == Dialect::Dot ? Dialect::Comma : Dialect::Dot;
}

bool parses(std::u16string_view source, Dialect dialect) {
    return powerFxLanguage().checkSyntax(source, dialect).empty();
}

} // namespace

std::optional<DialectFix> suggestDialectFix(std::u16string_view source, Dialect dialect,
                                            bool allowsChains) {
    const auto fix = powerfx::suggestSeparators(source, dialect, allowsChains);
    return fix ? std::optional(DialectFix{fix->formula, fix->explanation(dialect)}) : std::nullopt;
}

std::optional<std::u16string> otherReading(std::u16string_view source, Dialect dialect) {
    const Dialect other = otherThan(dialect);
    if (!parses(source, dialect) || !parses(source, other)) {
        return std::nullopt;
    }
    std::u16string reading = powerFxLanguage().authoring().convert(source, other, dialect);
    return reading == source ? std::nullopt : std::optional(std::move(reading));
}

} // namespace cascade
