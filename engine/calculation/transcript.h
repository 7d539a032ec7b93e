#pragma once

#include "core/language/language.h"
#include "core/runtime/function_ref.h"

#include <optional>
#include <span>
#include <vector>

namespace cascade {

/// All that one compilation asked of the workbook, and what it was told. Another formula of the
/// same shape that gets the same answers would compile to the same Program.
///
/// A formula's *shape* is its source with its bare names blotted out.
class Transcript final : public Resolver {
public:
    /// Passes the questions of the compiler of a formula with these bare names on to `host`.
    Transcript(Resolver& host, std::span<const BareName> names);

    Resolution resolve(const Reference& reference) override;
    bool isSheet(std::u16string_view name, Span span) override;
    std::uint32_t catalog(Catalog catalog) override;
    Home home() override;
    std::vector<Text> similarNames(std::u16string_view name) override;

    /// What is kept of a Transcript.
    class Pattern {
    public:
        /// Asks `host` the same questions for a formula of the same shape with these bare names.
        /// Returns whether it is alike.
        bool fits(std::span<const BareName> names, Resolver& host) const;

    private:
        friend class Transcript;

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

        static bool answersAlike(const Question& question, std::u16string_view name,
                                 Resolver& host);

        std::vector<Question> questions_;
        /// For each bare name: empty if it meant a cell, and otherwise the name, which must stay.
        std::vector<Text> fixedNames_;
        std::vector<Text> localNames_;
    };

    /// Empty if anything was asked or answered that a Pattern cannot repeat, or if a cell that was
    /// found has a type that `accepts` does not.
    std::optional<Pattern> pattern(const Compilation& compiled,
                                   FunctionRef<bool(const StaticType*)> accepts) const;

private:
    Resolver& host_;
    std::span<const BareName> names_;
    std::vector<Pattern::Question> questions_;
    bool isRepeatable_ = true;
};

} // namespace cascade
