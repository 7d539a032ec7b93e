#include "editing/parameter_values.h"

#include "calculation/calculator.h"
#include "calculation/cell_resolver.h"
#include "core/text/message.h"
#include "culture/culture.h"
#include "value_text/display.h"
#include "value_text/plain_text.h"
#include "value_text/typed_values.h"
#include "workbook/languages.h"

namespace cascade {
namespace {

std::optional<Value> read(const ParameterFacts& parameter, std::u16string_view text,
                          const Culture& locale) {
    if (text.empty()) {
        return Value();
    }
    if (parameter.kind == Kind::DateTimeZone) {
        const std::optional<Value> moment = readWrittenMoment(text, locale);
        return moment && moment->is(Kind::DateTimeZone) ? moment : std::nullopt;
    }
    return readTypedValue(text, parameter.kind.value_or(InputTable::anyKind), locale);
}

} // namespace

Value readParameterValue(const Text& name, const ParameterFacts& parameter,
                         std::u16string_view text, const Culture& locale) {
    constexpr std::size_t longestQuote = 40;
    if (std::optional<Value> value = read(parameter, text, locale)) {
        return std::move(*value);
    }
    throw EditRefused(message("The parameter '{}' takes a {}, and '{}' is none.", name,
                              kindName(parameter.kind.value_or(Kind::Text)),
                              oneLine(text, longestQuote)));
}

Formula assignedToParameter(Calculator& calculator, CellId cell, std::u16string_view text,
                            const Culture& locale) {
    const Language& language = mLanguage();
    const Cell& before = calculator.contents().cell(cell);
    const ParameterFacts parameter = parameterOf(before).value_or(ParameterFacts());
    CellResolver resolver(calculator.results(), language,
                          {calculator.contents().sheetOf(cell), cell});
    const bool runs = language.compile(text, resolver, {}).diagnostics.empty();
    // `1.234` is M's number in every locale.
    const Culture& culture =
        fromPlainText(Kind::Number, toUtf8(text)) ? Culture::invariant() : locale;
    const bool isDigits = text.find_first_not_of(u"0123456789-./") == std::u16string_view::npos;
    if (runs && !(isDigits && read(parameter, text, culture))) {
        const Formula typed{&language, Text(text)};
        const bool isConstant = language.formOf(text, Dialect::Dot) == FormulaForm::Constant;
        return isConstant ? withValue(*before.formula(), typed) : typed;
    }
    const Value value = readParameterValue(before.name, parameter, text, culture);
    return withValue(*before.formula(),
                     constantFormula(value, language, *calculator.makeContext()));
}

} // namespace cascade
