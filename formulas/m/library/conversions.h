#pragma once

#include "core/evaluation/context.h"
#include "m/values/errors.h"

#include <optional>

/// What `Number.From`, `Text.From` and their kin do, for the functions that build on them.
namespace cascade::m {

/// The culture that an optional argument names, or the workbook's. Raises for an unknown one,
/// except where Windows makes do, as with `en-EN` or `un-US`: those get a warning.
const Culture& cultureOf(Context& context, const Value& name);

/// Power Query's reason for a failed conversion, which depends only on the type that was wanted.
Reason reasonOfFailure(TypeKind target);
/// The error for a value of a type that does not convert to the target.
Value unconvertible(const Value& value, TypeKind target);

/// `Text.From` of a value that is not null. Raises for a list, record, table, function or type.
Text textFrom(const Value& value, const Culture& culture);
/// A Number or a Decimal as `Text.From` writes it.
std::u16string numberText(const Value& number, const Culture& culture);

/// The M number for an exact result: a Number when 15 digits hold it, and otherwise the Decimal.
Value exactNumber(Decimal number);

/// Converts values to one type, as `Table.TransformColumnTypes` does.
class Converter {
public:
    /// Raises for a type that nothing converts to, such as `list`. `any` keeps every value.
    Converter(Context& context, const Type& type, const Culture& culture,
              Rounding rounding = Rounding::HalfToEven);

    /// Takes a calculated value. Null and errors pass through, and a failure is returned as an
    /// error. Empty text becomes null, except as text. Only for the Context's own thread.
    Value operator()(const Value& value) const;

    /// What the above gives for this text, on any thread and without allocating for a number or a
    /// date. Empty where the above must decide: an error, or a date that needs today's year.
    std::optional<Value> tryText(std::u16string_view text) const;

    /// Whether every value of this kind comes out as it went in, so that a column can be shared.
    bool keeps(Kind kind) const;

private:
    Value convert(const Value& value) const;

    Ref<Context> context_;
    const Culture* culture_;
    TypeKind kind_;
    TypeClaim claim_;
    Rounding rounding_;
};

} // namespace cascade::m
