#pragma once

#include "core/values/origin.h"
#include "core/values/result.h"

#include <vector>

namespace cascade {

enum class SiteKind : std::uint8_t {
    Expression,
    CellReference, ///< Reads an input.
    Call,
    FunctionBody, ///< The body of a user's function, once for each call.
    Step,         ///< The expression of an M `let` binding, when it is first needed.
};

/// One sub-expression of a formula as the user wrote it. Nodes that a compiler adds, such as
/// coercions, are no sites.
struct Site {
    CellId cell = CellId::None;
    Span span;
    SiteKind kind = SiteKind::Expression;
    std::uint32_t input = 0; ///< Which input a CellReference reads.
};

struct Variable {
    Text name;
    Result result; ///< The value may be Lazy.
};

/// The local names at a site. Valid only during the Observer's call.
class Scope {
public:
    /// `let` and `With` names, parameters and the row's fields, innermost first, without those that
    /// are shadowed. Forces nothing.
    virtual std::vector<Variable> variables() const = 0;

protected:
    ~Scope() = default;
};

/// Watches the real evaluators. Calls nest: every `enter` has its `leave`, also when an error is
/// raised. Only a limit, a cancellation or an exception of the observer's own skips them.
class Observer {
public:
    virtual ~Observer() = default;

    virtual void enter(const Site& site, const Scope& scope) = 0;
    virtual void leave(const Site& site, const Scope& scope, const Result& outcome) = 0;

    /// Around each evaluation of a row formula. Rows count from 0.
    virtual void enterRow(std::size_t row) = 0;
    virtual void leaveRow() noexcept = 0;
};

} // namespace cascade
