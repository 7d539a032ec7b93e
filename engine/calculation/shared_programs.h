#pragma once

#include "calculation/cell_resolver.h"
#include "calculation/formula_shape.h"
#include "calculation/recording_resolver.h"
#include "tables/key_numbers.h"

#include <memory>
#include <string>
#include <vector>

namespace cascade {

/// Compiles once the formulas that differ only in which cells they read, as a spreadsheet does for
/// a formula that is filled down. It also makes them quicker to run: 100,000 Programs of their own
/// are bound by cache misses, where a few shared ones stay in the cache.
///
/// Only statically typed formulas from scalars to a scalar take part. Nothing in such a Program
/// depends on the names of its inputs, and its errors can only be its result.
class SharedPrograms {
public:
    /// As `compileCell`, but the Program may be a shared one. `resolver` must not have been asked.
    Compilation compile(const Cell& cell, FormulaShape& shape, CellResolver& resolver);

private:
    struct Variant {
        RecordedLookups lookups;
        Ref<const Program> program;
        Ref<const StaticType> type;
    };

    struct Shape {
        std::u16string blanked;
        /// They differ in the types of their inputs, or in which of their names are equal.
        std::vector<Variant> variants;
    };

    /// Null for a shape that comes for the first time.
    Shape* findAgain(const std::u16string& blanked);

    KeyNumbers numbers_;
    /// By number. Null until a shape with that hash comes again, as in a varied model most never
    /// do.
    std::vector<std::unique_ptr<Shape>> shapes_;
};

/// A shared Program belongs to no cell, so the errors that it raises get theirs afterwards.
Value claimedBy(CellId cell, const Value& error);

} // namespace cascade
