#pragma once

#include "powerfx/library/call.h"
#include "powerfx/values/enumeration.h"
#include "tables/batch/kernel.h"

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

/// A library function is one constant Declaration. Type checks, coercions, the handling of blanks
/// and errors, the overloads for tables, completion and the reference all follow from it.
namespace cascade::powerfx {

class CallBinder;

/// What an argument is coerced to before the body sees it.
enum class Takes : std::uint8_t {
    Any, ///< Nothing: the check hook and the body look at it themselves.
    Boolean,
    Number, ///< The call's number type: Float if any such argument is a Float, else Decimal.
    Float,
    Text,
    Temporal, ///< A Date, Time or DateTime stays as it is, and anything else becomes a DateTime.
    Color,
    Member, ///< Of `Parameter::enumeration`. The body gets the member's value.
    Dynamic,
    Record,
    Table,
    /// `Type(…)` or a type's name. It is the argument's static type, and its value is blank.
    Type,
    /// A series of Floats, written as a table and a row formula, as a single-column table, or (if
    /// the parameter is the last) as any number of scalars. It counts as one argument, has no
    /// blanks, and is an error if any item is. See Call::series.
    Series,
};

/// What a blank argument does.
enum class IfBlank : std::uint8_t {
    Zero,      ///< The body sees `zeroOf` its type, or else the parameter's default.
    Keep,      ///< The body sees the blank.
    GiveBlank, ///< The call gives blank, and the body does not run.
};

struct Parameter {
    std::string_view name;
    Takes takes = Takes::Any;
    IfBlank ifBlank = IfBlank::Zero;
    const Enumeration* enumeration = nullptr;
    bool isOptional = false;
    bool repeats = false;
    bool isName = false; ///< It names a column or a cell, and is not evaluated.
    std::string_view defaultSource;

    // Clang evaluates this as a constant only if it is defined before its uses.
    template <typename Member>
    constexpr Parameter with(Member Parameter::* member, Member value) const {
        Parameter changed = *this;
        changed.*member = value;
        return changed;
    }

    /// May be left out, which the body learns from Call::has.
    constexpr Parameter optional() const { return with(&Parameter::isOptional, true); }
    /// May be left out, and is then this literal: `10`, `"x"`, `true` or `TimeUnit.Days`.
    constexpr Parameter byDefault(std::string_view source) const {
        return optional().with(&Parameter::defaultSource, source);
    }
    /// Takes all the remaining arguments.
    constexpr Parameter repeated() const { return with(&Parameter::repeats, true); }
    constexpr Parameter keepingBlank() const { return with(&Parameter::ifBlank, IfBlank::Keep); }
    constexpr Parameter givingBlank() const {
        return with(&Parameter::ifBlank, IfBlank::GiveBlank);
    }
};

/// Shorthands for declarations: `takes::text("text")`, `takes::floating("base").byDefault("10")`.
namespace takes {

template <Takes Wanted>
constexpr auto parameter = [](std::string_view name) { return Parameter{name, Wanted}; };

constexpr auto any = parameter<Takes::Any>;
constexpr auto boolean = parameter<Takes::Boolean>;
constexpr auto number = parameter<Takes::Number>;
constexpr auto floating = parameter<Takes::Float>;
constexpr auto text = parameter<Takes::Text>;
constexpr auto temporal = parameter<Takes::Temporal>;
constexpr auto color = parameter<Takes::Color>;
constexpr auto dynamic = parameter<Takes::Dynamic>;
constexpr auto record = parameter<Takes::Record>;
constexpr auto table = parameter<Takes::Table>;
constexpr auto type = parameter<Takes::Type>;
constexpr auto series = parameter<Takes::Series>;

constexpr Parameter column(std::string_view name) {
    return {.name = name, .isName = true};
}

constexpr Parameter member(std::string_view name, const Enumeration& enumeration) {
    return {.name = name, .takes = Takes::Member, .enumeration = &enumeration};
}

} // namespace takes

/// A list that lives inside its Declaration, so that the library is constant data.
class Parameters {
public:
    constexpr Parameters() = default;
    constexpr Parameters(std::initializer_list<Parameter> parameters) : size_(parameters.size()) {
        std::copy(parameters.begin(), parameters.end(), items_.begin());
    }

    constexpr std::size_t size() const { return size_; }
    constexpr const Parameter* begin() const { return items_.data(); }
    constexpr const Parameter* end() const { return items_.data() + size_; }
    /// The parameter that takes this argument: the last one takes all past the end.
    constexpr const Parameter& operator[](std::size_t argument) const {
        return items_[std::min(argument, size_ - 1)];
    }

private:
    std::array<Parameter, 7> items_{};
    std::size_t size_ = 0;
};

enum class Gives : std::uint8_t {
    Checked, ///< What the `check` or `bind` hook says.
    Boolean,
    Number, ///< The call's number type.
    Decimal,
    Float,
    Text,
    Date,
    Time,
    DateTime,
    Guid,
    Color,
    Dynamic,
    LikeFirst, ///< The first argument's type, once coerced.
};

struct Traits {
    /// Any argument may be a single-column table. The body then runs for each row, and the call
    /// gives a table of `Value`s. Hooks and the body see the types of the items.
    bool overColumns = false;
    bool readsClock = false;
    bool isVolatile = false;  ///< Draws random numbers, or is heard by the host: every call counts.
    bool isAction = false;    ///< Refused outside an action.
    bool isExtension = false; ///< Ours, not Microsoft's.
    /// With constant arguments it is a constant for CallCheck::constant, so its body must need
    /// neither culture nor time zone.
    bool foldsConstants = false;
    bool readsStream = false; ///< The body can take a stream as its first argument.
    bool countsRows = false;  ///< It gives the number of rows of its only argument.
    /// The loop that stands in for a call with one argument.
    batch::Kernel kernel = batch::Kernel::None;
};

struct Declaration {
    std::string_view name;
    Parameters parameters;
    Gives gives = Gives::Checked;
    Traits traits;
    std::string_view description;
    std::string_view example;
    std::string_view exampleResult; ///< A literal. Empty if it varies, or needs a workbook.
    /// Runs when the arguments are bound and not yet coerced, and their types are all known.
    void (*check)(CallCheck&) = nullptr;
    Body run = nullptr;
    /// In place of `check` and `run`, for a function that takes formulas or is lazy. The
    /// parameters then give only the signature and the count of arguments.
    void (*bind)(CallBinder&) = nullptr;
};

/// The functions and enumerations of one source file.
struct Family {
    std::string_view name; ///< The heading in the reference. Several files may share one.
    std::span<const Declaration> functions;
    std::span<const Enumeration* const> enumerations;
};

} // namespace cascade::powerfx
