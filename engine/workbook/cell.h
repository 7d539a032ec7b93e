#pragma once

#include "core/values/origin.h"
#include "core/values/value.h"
#include "workbook/boxed.h"
#include "workbook/formula.h"

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace cascade {

/// A Power Fx chain that runs only when asked.
struct Action {
    Formula formula;

    bool operator==(const Action&) const = default;
};

/// A table that is typed in, followed by columns that Power Fx calculates for each row.
struct InputTable {
    /// Of a column that mixes the other kinds, and may hold errors, as one of Excel's does.
    static constexpr Kind anyKind = Kind::Null;

    struct TypedColumn {
        Text name;
        /// Text, Decimal, Number, Logical, Date, Time, DateTime or `anyKind`.
        Kind kind = Kind::Text;

        bool operator==(const TypedColumn&) const = default;
    };

    /// It sees the typed columns, and the calculated ones before it.
    struct FormulaColumn {
        Text name;
        Formula formula;

        bool operator==(const FormulaColumn&) const = default;
    };

    std::vector<TypedColumn> columns;
    std::vector<FormulaColumn> calculated;
    /// Each has a value for each typed column, which is null or fits its kind.
    std::vector<std::vector<Value>> rows;

    bool operator==(const InputTable& other) const;
};

/// A value or function that an embedding program supplies. It is not saved.
struct HostValue {
    Value value;

    bool operator==(const HostValue& other) const { return value.isIdenticalTo(other.value); }
};

using CellBody = std::variant<Formula, Action, InputTable, HostValue>;

struct Slider {
    double minimum = 0;
    double maximum = 1;
    double step = 0.01;

    bool operator==(const Slider&) const = default;
};

struct Chart {
    enum class Style : std::uint8_t { Line, Bar, Scatter };

    Style style = Style::Line;
    Text x; ///< A column's name, or empty for the row number.
    std::vector<Text> y;

    bool operator==(const Chart&) const = default;
};

/// Marks an input table as what Excel saved of a query's result, which the query should equal.
struct SavedResult {
    struct Column {
        Text inTable;
        Text inQuery;

        bool operator==(const Column&) const = default;
    };

    Text query;
    std::vector<Column> columns; ///< Without those that the user added beside the query's.
    bool isSorted = false;       ///< The user has sorted it, so its order says nothing.

    bool operator==(const SavedResult&) const = default;
};

/// What a file held that means nothing to this version. It is written back as it was read.
struct Marginalia {
    struct Entry {
        std::string parent; ///< The cell's key that it is inside, such as `chart`, or empty.
        std::string key;
        std::string yaml; ///< The value, on one line.

        bool operator==(const Entry&) const = default;
    };

    std::vector<std::string> comments; ///< Each from its `#`.
    std::vector<Entry> unknownKeys;

    bool operator==(const Marginalia&) const = default;
};

/// All that the user says about a cell. What comes of it is the Calculator's.
struct Cell {
    Text name;
    CellBody body;
    Text format; ///< How the value is shown: an Excel format string in the dot form.
    Text note;
    bool variesByCulture = false; ///< The locale lab expects it to differ.
    /// Few cells have what is Boxed, and a workbook may have a million cells.
    Boxed<Slider> slider;
    Boxed<Chart> chart;
    Marginalia marginalia;
    Text group;          ///< Power Query's folder for it. A backslash parts the levels.
    bool isTest = false; ///< Its value must be true.
    Boxed<SavedResult> saved;

    /// The source of a formula or an action. Null for other cells.
    const Formula* formula() const;
    Formula* formula();
    bool isAction() const { return std::holds_alternative<Action>(body); }
    const InputTable* inputTable() const { return std::get_if<InputTable>(&body); }
    /// Whether it is a constant formula. This parses the formula.
    bool isInput() const;
    /// The language in whose terms its value is. Null for a host's value.
    const Language* language() const;

    bool operator==(const Cell&) const = default;
};

} // namespace cascade
