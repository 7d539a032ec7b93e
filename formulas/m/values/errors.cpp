#include "m/values/errors.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "core/values/kinds.h"
#include "m/tokens/quoting.h"
#include "m/values/expect.h"
#include "m/values/literal.h"
#include "m/values/operators.h"

#include <algorithm>
#include <charconv>

namespace cascade::m {
namespace {

constexpr std::u16string_view reasonNames[] = {u"Expression.Error", u"DataFormat.Error",
                                               u"DataSource.Error", u"DataSource.NotFound"};
constexpr std::u16string_view expressionError = reasonNames[0];

/// Replaces each `#{0}`, `#{1}` and so on with that parameter.
Text interpolated(std::u16string_view format, const List& parameters) {
    std::u16string text;
    for (std::size_t open = format.find(u"#{"); open != std::u16string_view::npos;
         open = format.find(u"#{")) {
        CancelScope::check();
        const std::size_t close = format.find_first_not_of(u"0123456789", open + 2);
        const std::string digits = toUtf8(format.substr(open + 2, close - open - 2));
        std::size_t index = 0;
        if (close == std::u16string_view::npos || format[close] != u'}' ||
            std::from_chars(digits.data(), digits.data() + digits.size(), index).ec !=
                std::errc() ||
            !parameters.has(index)) {
            text += format.substr(0, open + 2);
            format.remove_prefix(open + 2);
            continue;
        }
        const Value parameter = parameters.at(index);
        text += format.substr(0, open);
        text +=
            parameter.is(Kind::Text) ? std::u16string(parameter.asText()) : literalOf(parameter);
        limits::checkTextLength(static_cast<double>(text.size()));
        format.remove_prefix(close + 1);
    }
    return text += format;
}

/// Null when the field is absent.
Value optionalField(const Record& record, std::u16string_view name, TypeKind kind) {
    Value value = record.find(name).value_or(Value());
    if (!PrimitiveType{kind, true}.accepts(value.kind())) {
        fail("An error's {} must be of type {}, but is {}.", name, titleOf(kind), describe(value));
    }
    return value;
}

} // namespace

Value errorValue(Reason reason, std::string_view message, Value detail) {
    return makeError({.message = Text::fromUtf8(message),
                      .reason = Text(reasonNames[static_cast<std::size_t>(reason)]),
                      .detail = std::move(detail)});
}

void raiseError(Reason reason, std::string_view message, Value detail) {
    raise(errorValue(reason, message, std::move(detail)));
}

std::string describe(const Value& value) {
    constexpr std::size_t longest = 40;
    if (value.is(Kind::Text) && value.asText().size() > longest) {
        return message("the value {}...", quoteText(value.asText().substr(0, longest)));
    }
    if (isBasicScalar(value.kind())) {
        return message("the value {}", literalOf(value));
    }
    return message("a value of type {}", titleOf(typeKindOf(value.kind())));
}

Value conversionError(const Value& value, TypeKind expected) {
    static const Ref<const Names> names = makeNames({u"Value", u"Type"});
    return errorValue(Reason::Expression,
                      message("Cannot convert {} to type {}.", describe(value), titleOf(expected)),
                      makeRecord(names, {value, primitiveType(expected)}));
}

void raiseConversionError(const Value& value, TypeKind expected) {
    raise(conversionError(value, expected));
}

void raiseTooFewItems() {
    fail("There are not enough items for this operation.");
}

Value errorRecord(const Value& error) {
    static const Ref<const Names> names = makeNames(
        {u"Reason", u"Message", u"Detail", u"Message.Format", u"Message.Parameters", u"ErrorCode"});
    const auto& details = error.as<Error>();
    const bool isForeign = details.reason.empty();
    const Ref<const Record> record = makeRecord(
        names, {isForeign ? Text(expressionError) : details.reason, details.message, details.detail,
                Value(), Value(),
                details.code ? Value(Text::fromUtf8(std::to_string(*details.code))) : Value()});
    if (isForeign || details.extraFields.isNull()) {
        return record;
    }
    return combineRecords(*record, details.extraFields.as<Record>());
}

Value errorFrom(const Value& textOrRecord) {
    if (textOrRecord.is(Kind::Text)) {
        return makeError({.message = textOrRecord.shareText(), .reason = Text(expressionError)});
    }
    if (!textOrRecord.is(Kind::Record)) {
        fail("'error' takes a text or a record, but was given {}.", describe(textOrRecord));
    }
    const auto& record = textOrRecord.as<Record>();
    const Value reason = optionalField(record, u"Reason", TypeKind::Text);
    const Value format = optionalField(record, u"Message.Format", TypeKind::Text);
    const Value parameters = optionalField(record, u"Message.Parameters", TypeKind::List);
    Value text = format.isNull() ? optionalField(record, u"Message", TypeKind::Text) : format;
    if (!format.isNull() && !parameters.isNull()) {
        text = interpolated(format.asText(), parameters.as<List>());
    }
    const std::optional<std::size_t> detail = record.names().find(u"Detail");
    const bool hasReason = !reason.isNull() && !reason.asText().empty();
    return makeError({.message = text.isNull() ? Text() : text.shareText(),
                      .reason = hasReason ? reason.shareText() : Text(expressionError),
                      .detail = detail ? record.outcome(*detail) : Value(),
                      .extraFields = makeRecord(
                          {{u"Message", text},
                           {u"Message.Format", format},
                           {u"Message.Parameters", parameters},
                           {u"ErrorCode", optionalField(record, u"ErrorCode", TypeKind::Text)}})});
}

} // namespace cascade::m
