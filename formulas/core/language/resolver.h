#pragma once

#include "core/runtime/span.h"
#include "core/values/result.h"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace cascade {

/// A name in a formula that no local binding took.
struct Reference {
    std::optional<std::u16string_view> sheet; ///< Present in `Sheet!Cell` and `Parent.Cell`.
    std::u16string_view name;
    Span span; ///< Of the cell's name alone, with its quotes.
    /// A Power Fx call of a name that the library has too. Only a cell that is written as a
    /// function takes it, so `Year = Year(Today())` is no cycle.
    bool callsLibraryName = false;
    /// It begins the name of a member of the library, as `Color` does in `Color.Red`. A cell of
    /// that name takes it only where that makes no cycle.
    bool ownsLibraryMember = false;
    /// The fields that the formula selects from it at once, as `a` and `b` in `R.a.b`. It reads no
    /// others here, so the host need not calculate them.
    std::span<const std::u16string_view> fields;
};

struct Resolution {
    enum class Status : std::uint8_t {
        Found,
        Missing, ///< No such cell. The language tries its library, then reports the name.
        Refused, ///< Ambiguous, or an action. The language reports `problem`.
    };

    Status status = Status::Missing;
    std::uint32_t input = 0; ///< Where Program::run finds the value.
    /// The cell's type in the asking language. Null when it is not known: the cell is not
    /// calculated yet, or has failed. See Language::compile.
    const StaticType* type = nullptr;
    bool isWritable = false; ///< An input or an input table, which an action may change.
    std::string problem;
    std::vector<Text> calculatedColumns; ///< Of a writable table: those that take no values.
};

/// Sets of cells that a formula can ask for as a whole.
enum class Catalog : std::uint8_t {
    /// A record with a record of cells for each sheet. The cells are Lazy. For `#sections`.
    Sheets,
    /// A record of the cells that a bare name reaches from here, each Lazy. For `#shared`.
    Visible,
    /// A record of the input tables. For `Excel.CurrentWorkbook`.
    InputTables,
};

/// The cell that holds a formula, for `Self` and `Parent`.
struct Home {
    Text sheet;
    Text name;
    Text note;
};

/// A compiler's view of the workbook. Each question becomes a dependency, found or not, so a
/// language asks only about names that it knows are not local.
class Resolver {
public:
    virtual ~Resolver() = default;

    virtual Resolution resolve(const Reference& reference) = 0;
    /// Whether `name`, at `span`, is a sheet. Ask only after it failed to resolve as a cell.
    virtual bool isSheet(std::u16string_view name, Span span) = 0;
    /// The input that will hold the catalog.
    virtual std::uint32_t catalog(Catalog catalog) = 0;
    virtual Home home() = 0;
    /// Names of cells that are spelled nearly like `name`, nearest first. Makes no dependency.
    virtual std::vector<Text> similarNames(std::u16string_view name) = 0;
};

/// For a formula that stands alone: there are no cells, and every catalog is input 0, which the
/// caller supplies as an empty record.
class NoCells final : public Resolver {
public:
    Resolution resolve(const Reference&) override { return {}; }
    bool isSheet(std::u16string_view, Span) override { return false; }
    std::uint32_t catalog(Catalog) override { return 0; }
    Home home() override { return {}; }
    std::vector<Text> similarNames(std::u16string_view) override { return {}; }
};

} // namespace cascade
