#include "import/import.h"

#include "core/cancel_scope.h"
#include "core/message.h"
#include "culture/culture.h"
#include "import/sources.h"
#include "import/total_row.h"
#include "import/typing.h"
#include "storage/file_error.h"
#include "storage/plain_text.h"
#include "tables/table.h"

#include <algorithm>
#include <cmath>

namespace cascade {
namespace {

using Readings = std::vector<ColumnReading>;

/// Whether some value would be read otherwise, or not at all, by the rival convention.
bool showsConvention(const ColumnReading& reading, const Column& column) {
    ColumnReading rival = reading;
    const bool isAmerican = reading.culture->tag() == "en-US";
    rival.culture = Culture::named(isAmerican ? "de-DE" : "en-US");
    for (std::size_t row = 0; row < column.size(); ++row) {
        CancelScope::check();
        const Value value = column.outcome(row);
        const bool isSpelledOut = value.is(Kind::Text) && reading.kind != Kind::Number &&
                                  std::ranges::count_if(value.asText(), isAsciiLetter) > 2;
        if (!value.isNull() && !isSpelledOut && reading.read(value) && !rival.read(value)) {
            return true;
        }
    }
    return false;
}

/// Chooses between two readings of a column: as the user said, else as the file's other columns
/// show, else by habit, which is an assumption.
class Umpire {
public:
    Umpire(const Table& table, const std::vector<Readings>& readings, const ImportRequest& request,
           ImportPlan& plan)
        : table_(table), readings_(readings), request_(request), plan_(plan) {}

    ColumnReading choose(std::size_t column) {
        const Readings& rivals = readings_[column];
        if (rivals.front().kind == Kind::Number) {
            return rivals[rivals[0].decimalMark() == decimalMark(column) ? 0 : 1];
        }
        return rivals[rivals[0].dayOrder() == dayOrder(column) ? 0 : 1];
    }

private:
    template <typename Convention>
    std::optional<Convention> shownElsewhere(bool byNumbers,
                                             Convention (ColumnReading::*of)() const) const {
        std::set<Convention> shown;
        for (std::size_t column = 0; column < readings_.size(); ++column) {
            const Readings& own = readings_[column];
            if (own.size() == 1 && own[0].readsText && (own[0].kind == Kind::Number) == byNumbers &&
                showsConvention(own[0], table_.column(column))) {
                shown.insert((own[0].*of)());
            }
        }
        return shown.size() == 1 ? std::optional(*shown.begin()) : std::nullopt;
    }

    /// A value of the column that its two readings disagree on.
    Value example(std::size_t column) const {
        for (std::size_t row = 0;; ++row) {
            Value value = table_.column(column).outcome(row);
            const auto readAs = [&](std::size_t rival) {
                return readings_[column][rival].read(value).value_or(Value());
            };
            if (value.is(Kind::Text) && !readAs(0).isIdenticalTo(readAs(1))) {
                return value;
            }
        }
    }

    DecimalMark decimalMark(std::size_t column) {
        std::optional<DecimalMark>& mark = plan_.used.decimalMark;
        mark = request_.choices.decimalMark ? request_.choices.decimalMark
                                            : shownElsewhere(true, &ColumnReading::decimalMark);
        if (mark) {
            return *mark;
        }
        // Files are parted by semicolons where the comma is taken.
        const std::optional<char16_t> delimiter = plan_.used.delimiter;
        const bool isComma =
            delimiter == u';' || (request_.locale->dialect() == Dialect::Comma &&
                                  (delimiter != u',' || table_.columnCount() == 1));
        plan_.assumptions.push_back(
            {Assumption::Topic::DecimalMark,
             message("In '{}', {} could have a fraction or thousands. Assumed a decimal {}.",
                     table_.names()[column], example(column).asText(),
                     isComma ? "comma" : "point")});
        return *(mark = isComma ? DecimalMark::Comma : DecimalMark::Point);
    }

    DayOrder dayOrder(std::size_t column) {
        std::optional<DayOrder>& order = plan_.used.dayOrder;
        order = request_.choices.dayOrder ? request_.choices.dayOrder
                                          : shownElsewhere(false, &ColumnReading::dayOrder);
        if (order) {
            return *order;
        }
        // Hardly anyone who writes the month first parts a date with dots.
        const Value date = example(column);
        const bool isDayFirst = date.asText().find(u'.') < date.asText().find_first_of(u"/-") ||
                                request_.locale->dates().order != DateOrder::MonthDayYear;
        plan_.assumptions.push_back(
            {Assumption::Topic::DayOrder,
             message("In '{}', no day is above 12, so {} has two readings. Assumed {} first.",
                     table_.names()[column], date.asText(), isDayFirst ? "the day" : "the month")});
        return *(order = isDayFirst ? DayOrder::DayFirst : DayOrder::MonthFirst);
    }

    const Table& table_;
    const std::vector<Readings>& readings_;
    const ImportRequest& request_;
    ImportPlan& plan_;
};

/// Whether M gave each value as it was read here, and an error for each that does not fit.
bool isFaithful(const ColumnReading& reading, const Column& raw, const Column& typed) {
    for (std::size_t row = 0; row < raw.size(); ++row) {
        CancelScope::check();
        const Value value = raw.outcome(row);
        const Value given = typed.outcome(row);
        const std::optional<Value> wanted = value.isNull() ? value : reading.read(value);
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

std::vector<TypedColumn> chooseTypes(const Table& table, const ImportRequest& request,
                                     ImportPlan& plan) {
    const std::map<Text, Kind>& kinds = request.choices.kinds;
    for (const auto& [name, kind] : kinds) {
        if (!table.names().contains(name)) {
            throw FileError(message("There is no column named '{}' to give a type.", name));
        }
    }
    std::vector<Readings> readings;
    for (const Text& name : table.names()) {
        const auto chosen = kinds.find(name);
        readings.push_back(bestReadings(
            table.column(readings.size()),
            chosen == kinds.end() ? std::nullopt : std::optional(chosen->second), request));
    }
    Umpire umpire(table, readings, request, plan);
    std::vector<TypedColumn> columns;
    for (std::size_t column = 0; column < readings.size(); ++column) {
        columns.push_back({table.names()[column]});
        if (!readings[column].empty()) {
            columns.back().reading =
                readings[column].size() == 1 ? readings[column][0] : umpire.choose(column);
        }
    }
    return columns;
}

/// M's conversions take more than ours. A column in which one would turn a misfit into a value
/// stays text.
void keepTextWhereUnfaithful(const Table& raw, const Table& typed,
                             std::vector<TypedColumn>& columns, const ImportChoices& choices) {
    for (std::size_t index = 0; index < columns.size(); ++index) {
        std::optional<ColumnReading>& reading = columns[index].reading;
        if (reading && reading->kind != Kind::Text &&
            !choices.kinds.contains(columns[index].name) &&
            !isFaithful(*reading, raw.column(index), typed.column(index))) {
            reading = ColumnReading{Kind::Text, Culture::named("en-US")};
        }
    }
}

ImportPlan plan(const ImportRequest& request) {
    ImportPlan plan;
    QueryBuilder query(request);
    addSourceSteps(query, request, plan);
    const Outcome source = query.run();
    const auto& table = source.result.value.as<Table>();
    std::vector<TypedColumn> columns = chooseTypes(table, request, plan);
    QueryBuilder trial = query;
    addTypingSteps(trial, columns);
    const Outcome tried = trial.run();
    const auto& typed = tried.result.value.as<Table>();
    keepTextWhereUnfaithful(table, typed, columns, request.choices);
    addTypingSteps(query, columns);
    if (endsInTotalRow(typed, columns)) {
        plan.assumptions.push_back({Assumption::Topic::TotalRow,
                                    "The last row holds sums of the others, and was kept as data. "
                                    "A step with Table.RemoveLastN leaves it out."});
    }

    plan.query = query.text();
    plan.rowCount = table.rowCount();
    plan.used.kinds = request.choices.kinds;
    for (const auto& [name, reading] : columns) {
        plan.columns.push_back(
            reading ? ImportedColumn{name, reading->kind, reading->misfits, reading->firstMisfit}
                    : ImportedColumn{name});
    }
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
