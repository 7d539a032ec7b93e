#pragma once

#include "core/evaluation/context.h"
#include "powerfx/values/type.h"

/// The implicit conversions between scalars, at run time. binding/coercion.h says which of them a
/// formula may ask for. Each passes a blank or an error through, and returns its own errors.
namespace cascade::powerfx {

/// Converts by the value's own kind to a kind from Boolean to Color, in the workbook's culture.
Value convertScalar(const Value& value, TypeKind target, Context& context);
Value convertScalar(const Value& value, TypeKind target, const Culture& culture, Context& context);

/// The same for a Dynamic value, whose dates, colours and GUIDs are text in JSON's forms.
Value convertDynamic(const Value& value, TypeKind target, Context& context);

/// What a blank counts as: 0, "", false, day 0 of the serial numbers, or transparent black. Blank
/// for the other kinds.
Value zeroOf(TypeKind kind);

/// The shortest digits that read back as the number, with a dot: `0.1`, `1E+30`.
std::u16string floatLiteral(double number);
/// The string that stands in JSON for a text, date, time, colour or GUID, and that convertDynamic
/// reads back. A DateTime has no offset.
Text jsonTextOf(const Value& scalar);

} // namespace cascade::powerfx
