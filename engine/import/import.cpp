#include "import/import.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "import/fields.h"
#include "import/look_alikes.h"
#include "import/source.h"
#include "import/total_row.h"
#include "import/typing.h"
#include "import/umpire.h"
#include "storage/file_error.h"
#include "tables/table.h"

#include <algorithm>
#include <cmath>

namespace cascade {
namespace {

using Topic = Assumption::Topic;

/// Whether M gave each value as it was read here, and an error for each that does not fit.
bool isFaithful(const ColumnReading& reading, const Column& raw, const Column& typed) {
    for (std::size_t row = 0; row < raw.size(); ++row) {
        CancelScope::check();
        const Value value = raw.outcome(row);
        const Value given = typed.outcome(row);
        const std::optional<Value> wanted = isBlank(value) ? Value() : reading.read(value);
        if (!wanted) {
            if (!given.isError() && !given.isNull()) {
                return false;
            }
        } else if (wanted->isNumeric() && given.isNumeric()) {
            constexpr double rounding = 1e-14;
            if (std::abs(wanted->toDouble() - given.toDouble()) >
                rounding * std::abs(given.toDouble())) {
                return false;
            }
        } else if (!given.plain().isIdenticalTo(wanted->plain())) {
            return false;
        }
    }
    return true;
}

bool holdsOnly(const Column& column, bool (*predicate)(const Value&)) {
    for (std::size_t row = 0; row < column.size(); ++row) {
        CancelScope::check();
        if (!predicate(column.outcome(row))) {
            return false;
        }
    }
    return true;
}

/// Whether the file could have given the column's values that kind, and made them texts instead.
/// JSON has numbers and logicals, but no dates.
bool isDeclaredText(const Source& source, const Table& table, std::size_t column, Kind kind) {
    const DataFormat format = source.plan.format;
    const bool hasKind = format == DataFormat::Spreadsheet ||
                         ((format == DataFormat::Json || format == DataFormat::JsonLines) &&
                          (kind == Kind::Number || kind == Kind::Logical));
    const auto isUntyped = [](const Value& value) {
        return value.isNull() || value.isError() || value.is(Kind::Text);
    };
    return source.markedAsText.contains(column) ||
           (hasKind && holdsOnly(table.column(column), isUntyped));
}

/// The readings of a column whose type the user has left open.
Readings detectedReadings(Source& source, const Table& table, std::size_t index) {
    const Column& column = table.column(index);
    const Text& name = table.names()[index];
    ImportPlan& plan = source.plan;
    if (column.size() > 0 && holdsOnly(column, isBlank)) {
        // In these formats, values that come later bring their own type.
        if (plan.format == DataFormat::Spreadsheet || plan.format == DataFormat::Json ||
            plan.format == DataFormat::JsonLines) {
            return {};
        }
        plan.assume(Topic::Type, message("The column '{}' is empty, so its type is unknown. What "
                                         "it holds later will be text.",
                                         name));
        return {ColumnReading::asText()};
    }
    Readings readings = bestReadings(column, std::nullopt, source.request);
    if (readings.empty() || readings.front().kind == Kind::Text || !readings.front().readsText) {
        return readings;
    }
    if (isDeclaredText(source, table, index, readings.front().kind)) {
        plan.assume(Topic::Type,
                    message("In '{}', the file marks {} as text, so the column stays text.", name,
                            firstText(column)));
        return {ColumnReading::asText()};
    }
    const std::optional<LookAlike> other = lookAlikeOf(column, name, readings);
    if (!other) {
        return readings;
    }
    plan.assume(Topic::Type,
                other->isLikelier
                    ? message("In '{}', {} looks like {}, so the column stays text.", name,
                              other->example, other->noun)
                    : message("In '{}', {} could be {}. Assumed a {}.", name, other->example,
                              other->noun, kindName(readings.front().kind)));
    return other->isLikelier ? Readings{ColumnReading::asText()} : readings;
}

std::vector<TypedColumn> chooseTypes(Source& source, const Table& table) {
    const std::map<Text, Kind>& kinds = source.request.choices.kinds;
    for (const auto& [name, kind] : kinds) {
        if (!table.names().contains(name)) {
            throw FileError(message("There is no column named '{}' to give a type.", name));
        }
    }
    std::vector<Readings> readings;
    for (const Text& name : table.names()) {
        const auto chosen = kinds.find(name);
        readings.push_back(chosen == kinds.end() ? detectedReadings(source, table, readings.size())
                                                 : bestReadings(table.column(readings.size()),
                                                                chosen->second, source.request));
    }
    Umpire umpire(table, readings, source.request, source.plan);
    std::vector<TypedColumn> columns;
    columns.reserve(readings.size());
    for (std::size_t column = 0; column < readings.size(); ++column) {
        columns.push_back({table.names()[column], umpire.choose(column)});
    }
    return columns;
}

/// M's conversions take more than ours. A column in which one would turn a misfit into a value
/// stays text.
void keepTextWhereUnfaithful(const Table& raw, const Table& typed,
                             std::vector<TypedColumn>& columns) {
    for (std::size_t index = 0; index < columns.size(); ++index) {
        std::optional<ColumnReading>& reading = columns[index].reading;
        if (reading && reading->kind != Kind::Text && !reading->isChosen &&
            !isFaithful(*reading, raw.column(index), typed.column(index))) {
            reading = ColumnReading::asText();
        }
    }
}

/// Banks and bookkeepers give a debit opposite signs.
void noteSigns(const TypedColumn& column, ImportPlan& plan) {
    if (!column.reading) {
        return;
    }
    const AmountStyle& style = column.reading->amounts;
    if (!style.negativeMarks.empty() || !style.positiveMarks.empty()) {
        const bool hasNegatives = !style.negativeMarks.empty();
        plan.assume(Topic::Remark,
                    message("In '{}', took the amounts marked {} for {}.", column.name,
                            *(hasNegatives ? style.negativeMarks : style.positiveMarks).begin(),
                            hasNegatives ? "negative" : "positive"));
    }
}

void noteRounding(const TypedColumn& column, ImportPlan& plan) {
    if (column.reading && !column.reading->firstRounded.empty()) {
        plan.assume(Topic::Type, message("In '{}', {} has more digits than a number holds, and is "
                                         "rounded. As text, it would keep them.",
                                         column.name, column.reading->firstRounded));
    }
}

/// Cells that are errors in the file count with those that do not fit.
ImportedColumn summaryOf(const TypedColumn& column, const Column& raw) {
    const auto& [name, reading] = column;
    ImportedColumn summary =
        reading ? ImportedColumn{name, reading->kind, reading->misfits, reading->firstMisfit}
                : ImportedColumn{name};
    for (std::size_t row = 0; row < raw.size(); ++row) {
        CancelScope::check();
        if (const Value value = raw.outcome(row); value.isError() && summary.misfits++ == 0) {
            summary.firstMisfit = value.as<Error>().message;
        }
    }
    return summary;
}

ImportPlan plan(const ImportRequest& request) {
    ImportPlan plan;
    QueryBuilder query(request);
    Source source{query, request, plan};
    addSourceSteps(source);
    const Outcome untyped = query.run();
    const auto& table = untyped.result.value.as<Table>();
    std::vector<TypedColumn> columns = chooseTypes(source, table);
    QueryBuilder trial = query;
    addTypingSteps(trial, columns);
    const Outcome tried = trial.run();
    const auto& typed = tried.result.value.as<Table>();
    keepTextWhereUnfaithful(table, typed, columns);
    addTypingSteps(query, columns);
    for (std::size_t index = 0; index < columns.size(); ++index) {
        noteSigns(columns[index], plan);
        noteRounding(columns[index], plan);
        plan.columns.push_back(summaryOf(columns[index], table.column(index)));
    }
    if (plan.isSampled) {
        plan.assume(Topic::Remark,
                    message("The file is long, so its layout and types were judged by its first {} "
                            "rows. A later value that does not fit is an error in its cell.",
                            table.rowCount()));
    } else if (endsInTotalRow(typed, columns)) {
        plan.assume(Topic::Remark, "The last row holds sums of the others, and was kept as data. "
                                   "A step with Table.RemoveLastN leaves it out.");
    }
    plan.query = query.text();
    plan.rowCount = table.rowCount();
    plan.used.kinds = request.choices.kinds;
    return plan;
}

} // namespace

ImportPlan planImport(const ImportRequest& request) {
    const CancelScope scope(request.cancel.get());
    try {
        return plan(request);
    } catch (const FileError& error) {
        throw error.in(request.file.string());
    } catch (const RaisedError& raised) {
        throw FileError(raised.error().as<Error>().message.utf8()).in(request.file.string());
    }
}

Text importedCellName(const Contents& contents, SheetId sheet, const std::filesystem::path& file) {
    const std::string stem = file.stem().empty() ? "Data" : file.stem().string();
    Text name = Text::fromUtf8(stem);
    for (int number = 2; contents.find(sheet, name); ++number) {
        name = Text::fromUtf8(message("{}{}", stem, number));
    }
    return name;
}

} // namespace cascade
