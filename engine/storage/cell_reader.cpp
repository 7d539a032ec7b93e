#include "storage/cell_reader.h"

#include "core/text/message.h"
#include "storage/table_rows.h"
#include "storage/workbook_format.h"
#include "storage/yaml_keys.h"
#include "value_text/display.h"
#include "workbook/input_table.h"
#include "workbook/languages.h"

#include <algorithm>

namespace cascade {
namespace {

using yaml::Keys;
using yaml::Node;
using yaml::Shape;

class CellReader {
public:
    CellReader(ScalarReader& scalars, OpenedFile& file) : scalars_(scalars), file_(file) {}

    Cell read(const Node& name, const Node& value) {
        Cell cell{.name = Text::fromUtf8(name.text)};
        file_.places.push_back({name.position});
        if (value.shape == Shape::Mapping) {
            Keys keys(value, "a cell");
            readBody(keys, name, cell);
            readProperties(keys, cell);
            keys.keepRest("", cell.marginalia, file_.warnings);
        } else {
            cell.body = readOwnFormula(value, powerFxLanguage(), Dialect::Dot);
        }
        cell.marginalia.comments = scalars_.commentsThrough(value);
        return cell;
    }

private:
    Formula readOwnFormula(const Node& node, const Language& language, Dialect dialect) {
        auto [formula, place] = scalars_.formula(node, language, dialect);
        file_.places.back() = place;
        return std::move(formula);
    }

    Dialect readDialect(Keys& keys) const {
        const Node* node = keys.find("dialect");
        const std::string name = node ? scalars_.text(*node, "the dialect") : "dot";
        if (name != "dot" && name != "comma") {
            throw FileError(message("The dialect is dot or comma, not '{}'.", name),
                            node->position);
        }
        return name == "dot" ? Dialect::Dot : Dialect::Comma;
    }

    void readBody(Keys& keys, const Node& name, Cell& cell) {
        const Dialect dialect = readDialect(keys);
        int bodies = 0;
        for (const Language* language : allLanguages()) {
            if (const Node* node = keys.find(language->id())) {
                cell.body = readOwnFormula(*node, *language, dialect);
                ++bodies;
            }
        }
        if (const Node* node = keys.find("action")) {
            cell.body = Action{readOwnFormula(*node, powerFxLanguage(), dialect)};
            ++bodies;
        }
        if (const Node* node = keys.find("table")) {
            cell.body = readTable(*node, cell.marginalia);
            ++bodies;
        }
        if (bodies != 1) {
            throw FileError(message("The cell '{}' needs exactly one of the keys fx, m, action and "
                                    "table.{}",
                                    name.text,
                                    bodies == 0 ? " A Power Fx formula begins with '='." : ""),
                            name.position);
        }
    }

    void readProperties(Keys& keys, Cell& cell) {
        if (const Node* node = keys.find("format")) {
            cell.format = Text::fromUtf8(scalars_.text(*node, "the format"));
            if (const std::string fault = formatProblem(cell.format); !fault.empty()) {
                file_.warnings.push_back({node->position, "The format has no effect. " + fault});
            }
        }
        if (const Node* node = keys.find("note")) {
            cell.note = Text::fromUtf8(scalars_.text(*node, "the note"));
        }
        if (const Node* node = keys.find("varies")) {
            cell.variesByCulture = scalars_.logical(*node, "'varies'");
        }
        if (const Node* node = keys.find("slider")) {
            Keys range(*node, "the slider");
            cell.slider = Slider{scalars_.number(range.require("min"), "the minimum"),
                                 scalars_.number(range.require("max"), "the maximum"),
                                 scalars_.number(range.require("step"), "the step")};
            range.keepRest("slider", cell.marginalia, file_.warnings);
        }
        if (const Node* node = keys.find("chart")) {
            cell.chart = readChart(*node, cell.marginalia);
        }
        keys.readIfUnderstood("group", file_.warnings, [&](const Node& node) {
            cell.group = Text::fromUtf8(scalars_.text(node, "the group"));
        });
        keys.readIfUnderstood("test", file_.warnings, [&](const Node& node) {
            cell.isTest = scalars_.logical(node, "'test'");
        });
        keys.readIfUnderstood("saved", file_.warnings, [&](const Node& node) {
            cell.saved = readSavedResult(node, cell.marginalia);
        });
    }

    SavedResult readSavedResult(const Node& node, Marginalia& marginalia) {
        Keys keys(node, "the saved result");
        SavedResult saved{Text::fromUtf8(scalars_.text(keys.require("query"), "the query"))};
        forEachEntry(keys.require("columns"), "the columns",
                     [&](const Node& inTable, const Node& inQuery) {
                         saved.columns.push_back(
                             {Text::fromUtf8(inTable.text),
                              Text::fromUtf8(scalars_.text(inQuery, "a column's name"))});
                     });
        if (const Node* sorted = keys.find("sorted")) {
            saved.isSorted = scalars_.logical(*sorted, "'sorted'");
        }
        keys.keepRest("saved", marginalia, file_.warnings);
        return saved;
    }

    Chart readChart(const Node& node, Marginalia& marginalia) {
        constexpr std::array styles{Chart::Style::Line, Chart::Style::Bar, Chart::Style::Scatter};
        Keys keys(node, "the chart");
        const Node& name = keys.require("style");
        const auto* const style =
            std::ranges::find(styles, scalars_.text(name, "the style"), chartStyleName);
        if (style == styles.end()) {
            throw FileError(message("A chart is line, bar or scatter, not '{}'.", name.text),
                            name.position);
        }
        Chart chart{*style};
        if (const Node* column = keys.find("x")) {
            chart.x = Text::fromUtf8(scalars_.text(*column, "a column's name"));
        }
        for (const Node& column : childrenOf(keys.require("y"), Shape::Sequence, "'y'")) {
            chart.y.push_back(Text::fromUtf8(scalars_.text(column, "a column's name")));
        }
        keys.keepRest("chart", marginalia, file_.warnings);
        return chart;
    }

    InputTable readTable(const Node& node, Marginalia& marginalia) {
        InputTable table;
        Keys keys(node, "the table");
        forEachEntry(keys.require("columns"), "the columns",
                     [&](const Node& name, const Node& type) {
                         table.columns.push_back({Text::fromUtf8(name.text), readColumnKind(type)});
                     });
        if (const Node* columns = keys.find("calculated")) {
            forEachEntry(*columns, "the calculated columns",
                         [&](const Node& name, const Node& value) {
                             table.calculated.push_back(
                                 {Text::fromUtf8(name.text), readColumnFormula(value)});
                         });
        }
        if (const Node* rows = keys.find("rows")) {
            for (const Node& row : childrenOf(*rows, Shape::Sequence, "the rows")) {
                table.rows.push_back(readRow(row, table.columns, scalars_));
            }
        }
        keys.keepRest("table", marginalia, file_.warnings);
        return table;
    }

    Kind readColumnKind(const Node& node) const {
        const std::string name = scalars_.text(node, "a column's type");
        std::string known;
        for (const Kind kind : columnKindsAndAny()) {
            if (columnTypeName(kind) == name) {
                return kind;
            }
            known.append(known.empty() ? "" : ", ").append(columnTypeName(kind));
        }
        throw FileError(message("'{}' is not a column type. Use one of {}.", name, known),
                        node.position);
    }

    Formula readColumnFormula(const Node& node) {
        if (node.shape != Shape::Mapping) {
            return scalars_.formula(node, powerFxLanguage(), Dialect::Dot).formula;
        }
        if (node.children.size() != 4) {
            throw FileError("A calculated column has a formula, or the keys fx and dialect.",
                            node.position);
        }
        Keys keys(node, "a calculated column");
        keys.require("dialect");
        return scalars_.formula(keys.require("fx"), powerFxLanguage(), readDialect(keys)).formula;
    }

    ScalarReader& scalars_;
    OpenedFile& file_;
};

} // namespace

Cell readCell(const Node& name, const Node& value, ScalarReader& scalars, OpenedFile& file) {
    return CellReader(scalars, file).read(name, value);
}

} // namespace cascade
