#pragma once

#include "core/values/value.h"

// Each switch names every kind, so that a new kind does not compile until each question is
// answered.
#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wswitch"

/// The questions that are asked about kinds. Ask these, and do not rely on the order of `Kind`.
namespace cascade {

/// A value that a formula can work with as it is: not an error, and not still to be calculated.
constexpr bool isReadyValue(Kind kind) {
    switch (kind) {
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
        return true;
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

/// It holds other values that can be shown as rows: a list, a record or a table.
constexpr bool hasParts(Kind kind) {
    switch (kind) {
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
        return true;
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

/// Data that holds no other value and no code. Null and binaries are scalars.
constexpr bool isScalar(Kind kind) {
    switch (kind) {
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
        return true;
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

/// A scalar that a person can read as text, which is any but a binary.
constexpr bool isReadableScalar(Kind kind) {
    switch (kind) {
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
        return true;
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

/// Text, or a scalar that is held in place. That leaves out GUIDs and binaries.
constexpr bool isBasicScalar(Kind kind) {
    switch (kind) {
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Text:
        return true;
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

/// It fits in a Value's own bytes, so it is short and needs no allocation.
constexpr bool isHeldInPlace(Kind kind) {
    switch (kind) {
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
        return true;
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

/// A number or a temporal value, which a table aligns to the right.
constexpr bool isQuantity(Kind kind) {
    switch (kind) {
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
        return true;
    case Kind::Null:
    case Kind::Logical:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

/// A moment or a duration.
constexpr bool isTemporal(Kind kind) {
    switch (kind) {
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
        return true;
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

/// A date, a time or both, with or without an offset.
constexpr bool isMoment(Kind kind) {
    switch (kind) {
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
        return true;
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

/// A date, a time or both, without an offset.
constexpr bool isLocalMoment(Kind kind) {
    switch (kind) {
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
        return true;
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

/// A date, with or without a time, but without an offset.
constexpr bool isLocalDate(Kind kind) {
    switch (kind) {
    case Kind::Date:
    case Kind::DateTime:
        return true;
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Time:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

/// As Value::isNumeric.
constexpr bool isNumeric(Kind kind) {
    switch (kind) {
    case Kind::Number:
    case Kind::Decimal:
        return true;
    case Kind::Null:
    case Kind::Logical:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

} // namespace cascade

#pragma GCC diagnostic pop
