#include "workbook/parameter.h"

#include "core/runtime/limits.h"
#include "core/values/error.h"
#include "core/values/kinds.h"
#include "core/values/list.h"
#include "core/values/record.h"
#include "m/analysis/parameters.h"
#include "m/syntax/parser.h"
#include "workbook/languages.h"

namespace cascade {
namespace {

constexpr std::u16string_view mark = u"IsParameterQuery";

std::optional<m::QueryParameter> read(const Formula& formula) {
    const std::u16string_view source = formula.source;
    if (formula.language != &mLanguage() || source.find(mark) == std::u16string_view::npos) {
        return std::nullopt;
    }
    return m::readParameter(source, m::parseExpression(source));
}

} // namespace

std::optional<ParameterFacts> parameterOf(const Cell& cell) {
    const std::optional<m::QueryParameter> parameter =
        cell.formula() ? read(*cell.formula()) : std::nullopt;
    if (!parameter || !cell.isInput()) {
        return std::nullopt;
    }
    return ParameterFacts{parameter->kind, parameter->isRequired && parameter->isNull};
}

Formula withValue(const Formula& input, const Formula& constant) {
    const std::optional<m::QueryParameter> parameter = read(input);
    if (!parameter || constant.language != input.language || read(constant)) {
        return constant;
    }
    const auto replacedBy = [&](const std::u16string& value) {
        std::u16string source(input.source);
        return Formula{input.language,
                       source.replace(parameter->value.start, parameter->value.length(), value)};
    };
    // `meta` would take only the `2` of `1 + 2`, and a comment would hide it.
    const std::u16string value(constant.source);
    const Formula plain = replacedBy(value);
    return read(plain) ? plain
                       : replacedBy(u'(' + value +
                                    (value.find(u"//") == std::u16string::npos ? u")" : u"\n)"));
}

std::vector<Value> choicesOf(const Value& parameter) {
    constexpr std::size_t mostChoices = 1'000;
    const Value metadata = parameter.metadata();
    if (!metadata.is(Kind::Record) || !metadata.as<Record>().names().contains(mark)) {
        return {};
    }
    std::vector<Value> choices;
    try {
        const Value list = metadata.as<Record>().find(u"List").value_or(Value());
        for (std::size_t index = 0;
             list.is(Kind::List) && index < mostChoices && list.as<List>().has(index); ++index) {
            if (const Value choice = list.as<List>().at(index); isBasicScalar(choice.kind())) {
                choices.push_back(choice.plain());
            }
        }
    } catch (const RaisedError&) {
        return {};
    } catch (const LimitExceeded&) {
        return {};
    }
    return choices;
}

} // namespace cascade
