#pragma once

#include "core/language/language.h"
#include "core/runtime/function_ref.h"

#include <optional>
#include <span>
#include <vector>

namespace cascade {

/// All that one compilation asked of the workbook, and what it was told. Another formula of the
/// same FormulaShape that gets the same answers would compile to the same Program.
struct RecordedLookups {
    struct Question {
        enum class Topic : std::uint8_t { Cell, CalledCell, Sheet };

        Topic topic = Topic::Cell;
        std::optional<Text> sheet;
        Text name;
        Span span;
        std::optional<std::size_t> bareName; ///< Which, if it stands in for `name`.
        bool isFound = false;
        std::uint32_t input = 0;
        Ref<const StaticType> type;
    };

    std::vector<Question> questions;
    /// For each bare name: empty if it meant a cell, and otherwise the name, which must stay.
    std::vector<Text> fixedNames;
    std::vector<Text> localNames;

    /// Asks `host` the same questions for a formula of the same shape with these bare names.
    /// Returns whether the answers are the same.
    bool repeatFor(std::span<const BareName> names, Resolver& host) const;
};

/// Passes a compiler's questions on to another Resolver, and records them with their answers.
class RecordingResolver final : public Resolver {
public:
    /// For a formula with these bare names.
    RecordingResolver(Resolver& host, std::span<const BareName> names);

    Resolution resolve(const Reference& reference) override;
    bool isSheet(std::u16string_view name, Span span) override;
    std::uint32_t catalog(Catalog catalog) override;
    Home home() override;
    std::vector<Text> similarNames(std::u16string_view name) override;

    /// Empty if anything was asked or answered that cannot be repeated, or if a cell that was found
    /// has a type that `accepts` does not.
    std::optional<RecordedLookups> lookups(const Compilation& compiled,
                                           FunctionRef<bool(const StaticType*)> accepts) const;

private:
    Resolver& host_;
    std::span<const BareName> names_;
    std::vector<RecordedLookups::Question> questions_;
    bool isRepeatable_ = true;
};

} // namespace cascade
