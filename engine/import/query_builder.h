#pragma once

#include "calculation/calculated_workbook.h"
#include "import/import.h"

#include <optional>
#include <string>
#include <vector>

namespace cascade {

/// Text as an M literal.
std::string mText(std::u16string_view text);
/// Texts as an M list.
std::string mList(const std::vector<Text>& texts);
/// The M that selects a field, such as `[Name]`.
std::string mField(std::u16string_view name);

/// An M query that grows step by step. The importer looks at the data only through it, so what it
/// decides on is exactly what the query will read.
class QueryBuilder {
public:
    /// The first step gives the file's bytes.
    explicit QueryBuilder(const ImportRequest& request);

    /// From here on, `run` and `probe` see only so many of the file's first bytes.
    void lookOnlyAtFirst(std::size_t bytes) { sampleBytes_ = bytes; }

    /// Adds a step that the next one builds on.
    void add(std::string name, std::string_view expression);
    /// Adds `function(previous step, arguments)`.
    void apply(std::string name, std::string_view function, std::string_view arguments);
    /// Adds a value for later steps to name. The next step still builds on the one before.
    void define(std::string_view name, std::string_view expression);
    /// Puts a comment above whatever is added next.
    void explain(std::string_view comment);
    const std::string& lastStep() const { return lastStep_; }

    std::u16string text() const;
    /// The value of the query so far. Throws FileError if that is an error.
    Outcome run() const;
    /// The value of an expression that may name the steps so far. Throws as `run` does.
    Outcome probe(std::string_view expression) const;

private:
    /// With this expression for the first step.
    std::u16string textWith(std::string_view bytes) const;

    /// Shared by copies, which try out further steps.
    std::shared_ptr<CalculatedWorkbook> scratch_;
    std::string bytes_; ///< The expression of the first step.
    std::optional<std::size_t> sampleBytes_;
    std::string steps_;   ///< The others, each after a comma.
    std::string comment_; ///< The lines above the next step.
    std::string lastStep_ = "Bytes";
};

} // namespace cascade
