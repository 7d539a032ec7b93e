#pragma once

#include "core/values/origin.h"
#include "core/values/value.h"

#include <exception>
#include <string_view>
#include <vector>

namespace cascade {

/// What went wrong. Each language fills in its own fields and derives the other's as it reads.
struct ErrorDetails {
    Text message;
    Text reason;                      ///< M's: `Expression.Error`. Empty from Power Fx.
    std::optional<std::int64_t> code; ///< Power Fx's ErrorKind. Empty from M.
    Value detail;                     ///< M's Detail.
    Value extraFields; ///< A record of further fields of the language's error record, or null.
    std::optional<Origin> origin;  ///< Set once, by the evaluator, where the error first appears.
    std::vector<Value> companions; ///< Further errors that Power Fx carries along with this one.
};

/// An error as a value: it stays in its cell, field or table cell until something reads it.
class Error final : public Object, public ErrorDetails {
public:
    static constexpr Kind kind = Kind::Error;

    explicit Error(ErrorDetails details) : ErrorDetails(std::move(details)) {}

    const ErrorDetails& details() const { return *this; }
};

Value makeError(ErrorDetails details);
/// An error that neither language raised: a missing file, a cycle, a limit.
Value makeError(std::u16string_view reason, std::string_view message);

/// The error itself if it has an origin, and otherwise a copy that began at `origin`.
Value withOrigin(const Value& error, const Origin& origin);

/// An error value on its way up the stack. M evaluates with these; Power Fx returns its errors.
class RaisedError : public std::exception {
public:
    explicit RaisedError(Value error) : error_(std::move(error)) {}

    const Value& error() const noexcept { return error_; }
    /// Gives the error this origin unless it has one.
    void locate(const Origin& origin) { error_ = withOrigin(error_, origin); }
    const char* what() const noexcept override { return "A formula raised an error."; }

private:
    Value error_;
};

[[noreturn]] void raise(const Value& error);

/// Passes a value through, and raises an error.
inline Value orRaise(Value value) {
    if (value.isError()) [[unlikely]] {
        raise(value);
    }
    return value;
}

/// Runs `work`, and returns an error that it raises as a value.
template <typename Work>
Value outcomeOf(const Work& work) {
    try {
        return work();
    } catch (const RaisedError& raised) {
        return raised.error();
    }
}

} // namespace cascade
