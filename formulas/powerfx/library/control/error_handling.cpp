#include "powerfx/binding/call_binder.h"
#include "powerfx/binding/literals.h"
#include "powerfx/evaluation/lowering.h"
#include "powerfx/library/language_families.h"
#include "powerfx/values/coercion.h"
#include "powerfx/values/error_kinds.h"
#include "powerfx/values/operators.h"
#include "powerfx/values/table_building.h"

#include <cmath>

namespace cascade::powerfx {
namespace {

/// The fields of an error's record, in order.
enum ErrorField : std::uint8_t { KindField, MessageField, SourceField, ObservedField };

const Type& errorRecordType() {
    static const Type type = Type::record({{u"Kind", TypeKind::Decimal},
                                           {u"Message", TypeKind::Text},
                                           {u"Source", TypeKind::Text},
                                           {u"Observed", TypeKind::Text}})
                                 .sealed();
    return type;
}

/// What the replacement in `IfError` has in scope.
const Type& caughtType() {
    static const Type type = Type::record(
        {{u"FirstError", errorRecordType()}, {u"AllErrors", errorRecordType().asTable()}});
    return type;
}

Value recordOf(const Error& error) {
    const auto extra = [&error](std::u16string_view name) {
        const bool isOwn = error.code && error.extraFields.is(Kind::Record);
        return isOwn ? error.extraFields.as<Record>().find(name).value_or(Value()) : Value();
    };
    return makeRecord(errorRecordType().names(),
                      {Decimal(static_cast<std::int64_t>(kindOf(error))), error.message,
                       extra(u"Source"), extra(u"Observed")});
}

Value caughtRecordOf(const Value& error) {
    std::vector<Value> records;
    for (const Value& single : separateErrors(error)) {
        records.push_back(recordOf(single.as<Error>()));
    }
    return makeRecord(caughtType().names(), {records[0], tableOfRows(errorRecordType(), records)});
}

Value errorFromRecord(const Value& value) {
    if (!value.is(Kind::Record)) {
        return value;
    }
    const std::vector<Value> fields = value.as<Record>().slots();
    if (Value errors = combinedErrors(fields); errors.isError()) {
        return errors;
    }
    const double number = fields[KindField].isNull() ? static_cast<double>(ErrorKind::Custom)
                                                     : fields[KindField].toDouble();
    if (std::abs(number) > INT32_MAX) {
        return errorOf(ErrorKind::InvalidArgument, "{} is too large for an error's Kind.", number);
    }
    const auto code = static_cast<std::int32_t>(number);
    ErrorDetails details{.code = code};
    details.message = fields[MessageField].isNull()
                          ? Text::fromUtf8(defaultMessageOf(static_cast<ErrorKind>(code)))
                          : fields[MessageField].shareText();
    if (!fields[SourceField].isNull() || !fields[ObservedField].isNull()) {
        details.extraFields =
            makeRecord({{u"Source", fields[SourceField]}, {u"Observed", fields[ObservedField]}});
    }
    return makeError(std::move(details));
}

Value errorFrom(const Value& value) {
    if (value.is(Kind::Text)) {
        return errorOf(ErrorKind::Custom, value.shareText().utf8());
    }
    if (!value.is(Kind::Table)) {
        return errorFromRecord(value);
    }
    std::vector<Value> errors;
    errors.reserve(value.as<Table>().rowCount());
    for (std::size_t row = 0; row < value.as<Table>().rowCount(); ++row) {
        errors.push_back(errorFromRecord(value.as<Table>().row(row)));
    }
    return combinedErrors(errors);
}

void bindError(CallBinder& call) {
    NodeRef argument = call.argument(0);
    const Type given = argument->type;
    if (given.hasFields() && !given.findField(u"Kind") && !given.findField(u"Message")) {
        call.refuse(0, "An error's record needs a Kind or a Message.");
    } else if (!given.hasFields() && !given.is(TypeKind::Text) && !isUntyped(given)) {
        call.refuse(0, message("Error needs a message, a record or a table, but this is {}.",
                               given.describe()));
    } else if (given.hasFields()) {
        const Type& record = errorRecordType();
        argument = call.require(0, argument, given.is(TypeKind::Table) ? record.asTable() : record);
    }
    call.give(TypeKind::Blank,
              [argument](Frame& frame) { return errorFrom(argument->evaluate(frame)); });
}

/// `results` has the last value, or the one that follows it, and then each replacement.
struct Attempts {
    Nodes tried;
    Nodes results;
    ScopeId scope = 0;
    bool endsWithTried = false; ///< Then the first result is the last of `tried`, coerced.

    Value operator()(Frame& frame) const {
        for (std::size_t index = 0; index < tried.size(); ++index) {
            Value value = tried[index]->evaluate(frame);
            if (value.isError()) {
                frame.enterRecord(scope, caughtRecordOf(value));
                return results[index + 1]->evaluate(frame);
            }
            if (endsWithTried && index + 1 == tried.size()) {
                return value;
            }
        }
        return results[0]->evaluate(frame);
    }

    /// A cell that a batch knows is no error, so it never needs a replacement.
    plans::Expression operator()(Lowerer& lowerer) const {
        plans::Expression result = lowerer.lower(results[0]);
        for (std::size_t index = 0; index + (endsWithTried ? 1 : 0) < tried.size(); ++index) {
            result = plans::require(lowerer.lower(tried[index]), std::move(result));
        }
        return result;
    }
};

void bindIfError(CallBinder& call) {
    call.tolerateUnknown();
    Attempts attempts{.results = Nodes(1), .endsWithTried = call.size() % 2 == 0};
    for (std::size_t index = 0; call.has(index + 1); index += 2) {
        attempts.tried.push_back(call.argument(index, call.usage()));
        const auto names = make<ScopeNames>();
        names->type = caughtType();
        const Binder::OpenScope scope(call.binder(), names);
        attempts.scope = scope.id();
        attempts.results.push_back(call.argument(index + 1, call.usage()));
    }
    attempts.results[0] = attempts.endsWithTried ? attempts.tried.back()
                                                 : call.argument(call.size() - 1, call.usage());
    const Type type =
        unify(call.binder(), attempts.results, "The results of IfError", call.usage());
    if (attempts.endsWithTried) {
        attempts.tried.back() = attempts.results[0];
    }
    call.give(makeLowerableNode(type, call.span(), attempts, attempts));
}

void bindIsError(CallBinder& call) {
    call.tolerateUnknown();
    // Whether something failed can be asked of what gives no value, where there is such a thing.
    const Usage usage = call.binder().options().allowsChains ? Usage::Discarded : Usage::Value;
    const NodeRef argument = call.argument(0, usage);
    call.give(makeLowerableNode(
        TypeKind::Boolean, call.span(),
        [argument](Frame& frame) -> Value { return argument->evaluate(frame).isError(); },
        [argument](Lowerer& lowerer) {
            return plans::require(lowerer.lower(argument), plans::constant(false));
        }));
}

void bindIsBlankOrError(CallBinder& call) {
    call.tolerateUnknown();
    call.give(TypeKind::Boolean, [argument = call.argument(0)](Frame& frame) -> Value {
        const Value value = argument->evaluate(frame);
        return value.isError() || isBlank(value);
    });
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Error",
     .parameters = {takes::any("description")},
     .description = "An error, from a message, a record with a Kind and a Message, or a table.",
     .example = R"(Error({Kind: ErrorKind.Validation, Message: "No such product"}))",
     .exampleResult = "Error({Kind:ErrorKind.Validation})",
     .bind = bindError},
    {.name = "IfError",
     .parameters = {takes::any("value").repeated(), takes::any("replacement").repeated(),
                    takes::any("otherwise").optional()},
     .description = "Replaces the first value that is an error. FirstError and AllErrors tell why.",
     .example = "IfError(10 / 0, -1)",
     .exampleResult = "-1",
     .bind = bindIfError},
    {.name = "IsBlankOrError",
     .parameters = {takes::any("value")},
     .description = "Whether a value is blank, empty text or an error.",
     .example = "IsBlankOrError(10 / 0)",
     .exampleResult = "true",
     .bind = bindIsBlankOrError},
    {.name = "IsError",
     .parameters = {takes::any("value")},
     .description = "Whether a value is an error.",
     .example = "IsError(10 / 2)",
     .exampleResult = "false",
     .bind = bindIsError},
});

constexpr std::array enumerations{&errorKinds};

} // namespace

Family errorFamily() {
    return {"Errors", functions, enumerations};
}

} // namespace cascade::powerfx
