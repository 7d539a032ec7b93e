#pragma once

#include "core/language/language.h"
#include "workbook/contents.h"

#include <optional>
#include <unordered_map>
#include <vector>

namespace cascade {

class ResultStore;

/// Where one input of a Program comes from. With neither, the Program fills it itself.
struct InputSource {
    CellId cell = CellId::None;
    std::optional<Catalog> catalog;
    /// If any, the cell is another language's record, of which only the part at this path is read.
    std::vector<Text> fields;
};

/// A name in a formula that means a cell or a sheet.
struct NameUse {
    Span span;
    CellId cell = CellId::None;
    SheetId sheet = SheetId::None; ///< Set when the name is the sheet's.
    bool isQualified = false;
};

/// What a compiler asked of the workbook.
struct Dependencies {
    std::vector<InputSource> inputs;
    std::vector<Text> watchedNames; ///< A cell or sheet so named may change what it means.
    bool sawPendingCell = false;    ///< The answers lacked a type that will be known later.
    bool askedForHome = false;
    /// The inputs that were found for a name which would otherwise mean the library's.
    std::vector<CellId> libraryNamesakes;

    bool uses(Catalog catalog) const;
};

/// Where a formula stands: in a cell, or loose on a sheet as `eval` has it.
struct Place {
    SheetId sheet = SheetId::None;
    CellId cell = CellId::None;
};

/// Answers a compiler's questions from the workbook as it is now, and notes them.
class CellResolver final : public Resolver {
public:
    CellResolver(ResultStore& store, const Language& language, Place place);

    Resolution resolve(const Reference& reference) override;
    bool isSheet(std::u16string_view name, Span span) override;
    std::uint32_t catalog(Catalog catalog) override;
    Home home() override;
    std::vector<Text> similarNames(std::u16string_view name) override;

    /// An input that no cell fills, for a CalculatedColumn or a HostVariable.
    std::uint32_t reserveInput();
    /// Forgets all that was asked, and notes what follows in the memory of `spare`.
    void reuse(Dependencies spare);
    /// From now on, each name that is resolved is added to `uses`.
    void recordUses(std::vector<NameUse>* uses) { uses_ = uses; }
    /// Looks names up in a copy of the contents in which cells or sheets are named otherwise.
    void takeNamesFrom(const Contents& renamed) { contents_ = &renamed; }
    /// For an action, which needs to know what it may change.
    void reportWritableCells() { reportsWritable_ = true; }

    ResultStore& store() const { return store_; }
    Dependencies& dependencies() { return dependencies_; }

private:
    std::uint32_t inputFor(CellId cell);
    std::uint32_t inputFor(CellId cell, std::span<const std::u16string_view> fields);
    bool yieldsToLibrary(CellId cell) const;
    void watch(std::u16string_view name);

    ResultStore& store_;
    const Contents* contents_;
    const Language& language_;
    Place place_;
    Dependencies dependencies_;
    std::unordered_map<CellId, std::uint32_t> inputOfCell_; ///< Built only for many inputs.
    std::vector<NameUse>* uses_ = nullptr;
    bool reportsWritable_ = false;
};

/// Compiles any kind of cell. An input table's diagnostics name their column.
Compilation compileCell(const Cell& cell, CellResolver& resolver, CompileOptions options);

/// Compiles the calculated columns of a table up to, but not including, `count`.
Compilation compileInputTable(const InputTable& table, std::size_t count, CellResolver& resolver,
                              CompileOptions options);

} // namespace cascade
