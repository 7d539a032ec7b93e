#pragma once

#include "core/evaluation/context.h"
#include "m/values/expect.h"
#include "tables/batch/kernel.h"

#include <span>
#include <string_view>

namespace cascade::m {

/// The arguments of one call. Their number and primitive types already match the signature, and
/// one that was left out is null. The typed accessors raise for a value of any other type, so they
/// serve `any` and `nullable` parameters too.
class Call {
public:
    Call(Context& context, std::string_view name, std::span<const Value> arguments,
         const Record* inputTables = nullptr)
        : context_(context), name_(name), arguments_(arguments), inputTables_(inputTables) {}

    Context& context() const { return context_; }
    /// The function's, for messages.
    std::string_view name() const { return name_; }
    /// Those that were written.
    std::span<const Value> arguments() const { return arguments_; }

    const Value& operator[](std::size_t index) const {
        return index < arguments_.size() ? arguments_[index] : omitted_;
    }
    /// Whether the argument is there and is not null.
    bool has(std::size_t index) const { return !(*this)[index].isNull(); }

    bool logical(std::size_t index) const { return expectLogical((*this)[index]); }
    /// An optional logical, false by default.
    bool flag(std::size_t index) const { return has(index) && logical(index); }
    double number(std::size_t index) const { return expectNumber((*this)[index]); }
    std::int64_t integer(std::size_t index) const { return expectInteger((*this)[index]); }
    std::size_t count(std::size_t index) const { return expectCount((*this)[index]); }
    std::u16string_view text(std::size_t index) const { return expectText((*this)[index]); }
    const Binary& binary(std::size_t index) const { return expectBinary((*this)[index]); }
    const List& list(std::size_t index) const { return expectList((*this)[index]); }
    const Record& record(std::size_t index) const { return expectRecord((*this)[index]); }
    const Table& table(std::size_t index) const { return expectTable((*this)[index]); }
    const Function& function(std::size_t index) const { return expectFunction((*this)[index]); }
    const Type& type(std::size_t index) const { return expectType((*this)[index]); }

    /// The workbook's input tables by name, for a function with `Trait::ReadsInputTables`.
    const Record& inputTables() const;

private:
    Context& context_;
    std::string_view name_;
    std::span<const Value> arguments_;
    const Record* inputTables_;
    Value omitted_;
};

/// What a signature cannot say.
///
/// By default a function whose result is `nullable T` gives null, without running its body, when
/// a required `nullable` parameter is null, or the first parameter is `any` and null.
enum class Trait : std::uint8_t {
    None,
    SeesNull,         ///< The body runs for those nulls too.
    PropagatesNull,   ///< Those nulls give null although the result is `any`.
    ReadsInputTables, ///< See Call::inputTables.
};

/// Whether a call may be made more or less often than it is written, sooner, or on another thread.
enum class Purity : std::uint8_t {
    Pure,       ///< It may: the result depends on the arguments and the culture alone.
    Volatile,   ///< It reads the clock or random numbers, writes a trace, waits, or runs a text.
    ReadsFiles, ///< It reads a file or a folder.
    Unknown,    ///< It was made by another function, and may call the user's.
};

/// A declaration gives the one of these in which it is unlike most.
struct Traits {
    constexpr Traits() = default;
    constexpr Traits(Trait trait) : trait(trait) {}
    constexpr Traits(Purity purity) : purity(purity) {}
    constexpr Traits(batch::Kernel kernel) : kernel(kernel) {}

    Trait trait = Trait::None;
    Purity purity = Purity::Pure;
    /// The loop that stands in for a call with only the required arguments.
    batch::Kernel kernel = batch::Kernel::None;
};

/// One function or constant of the library: all that checks, completion and the reference know.
struct Declaration {
    /// `Text.Start(text as nullable text, count as number) as nullable text`, or for a constant
    /// `Number.PI as number`. It is read when a formula first names it.
    std::string_view signature;
    std::string_view description; ///< One sentence.
    std::string_view example;
    std::string_view result; ///< The example's literal, which a test checks. Empty if it varies.
    /// Raises or returns its errors, and may return Lazy. A constant's runs whenever it is read.
    Value (*body)(const Call& call) = nullptr;
    Traits traits;

    std::string_view name() const { return signature.substr(0, signature.find_first_of("( ")); }
};

/// The declarations of one file, under their heading in the reference. Files may share a heading.
struct Family {
    std::string_view name;
    std::span<const Declaration> declarations;
};

} // namespace cascade::m
