#include "powerfx/values/errors.h"

#include <cmath>

namespace cascade::powerfx {
namespace {

/// An error that is combined with itself doubles, so a chain of cells could fill the memory.
constexpr std::size_t mostCompanions = 999;

} // namespace

Value errorOf(ErrorKind kind, std::string_view text) {
    return makeError({.message = Text::fromUtf8(text), .code = static_cast<std::int64_t>(kind)});
}

Value divisionByZero() {
    // Formulas can read this message, so it is the one that they get from Microsoft.
    return errorOf(ErrorKind::Div0, "Invalid operation: division by zero.");
}

Value overflow() {
    return errorOf(ErrorKind::Numeric, "The result is too large for its type of number.");
}

Value finiteOrError(double number) {
    if (std::isfinite(number)) [[likely]] {
        return number;
    }
    return std::isnan(number) ? errorOf(ErrorKind::Numeric, "The result is not a real number.")
                              : overflow();
}

Value decimalOrOverflow(std::optional<Decimal> number) {
    return number ? Value(*number) : overflow();
}

ErrorKind kindOf(const Error& error) {
    if (error.code) {
        return static_cast<ErrorKind>(*error.code);
    }
    if (error.reason == u"DataSource.NotFound") {
        return ErrorKind::FileNotFound;
    }
    return error.reason == u"DataFormat.Error" ? ErrorKind::InvalidArgument : ErrorKind::Unknown;
}

Value combinedErrors(std::span<const Value> values) {
    const Value* first = nullptr;
    std::vector<Value> later;
    for (const Value& value : values) {
        if (!value.isError() || later.size() >= mostCompanions) {
            continue;
        }
        if (first) {
            const std::vector<Value> parts = separateErrors(value);
            later.insert(later.end(), parts.begin(), parts.end());
        } else {
            first = &value;
        }
    }
    if (later.empty()) {
        return first ? *first : Value();
    }
    ErrorDetails details = first->as<Error>().details();
    details.companions.insert(details.companions.end(), later.begin(), later.end());
    details.companions.resize(std::min(details.companions.size(), mostCompanions));
    return makeError(std::move(details));
}

std::vector<Value> separateErrors(const Value& error) {
    if (error.as<Error>().companions.empty()) {
        return {error};
    }
    ErrorDetails first = error.as<Error>().details();
    std::vector<Value> errors = std::exchange(first.companions, {});
    errors.insert(errors.begin(), makeError(std::move(first)));
    return errors;
}

} // namespace cascade::powerfx
