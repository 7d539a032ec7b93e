#include "core/text/message.h"
#include "storage/table_rows.h"
#include "storage/workbook_format.h"
#include "storage/yaml_writer.h"
#include "value_text/plain_text.h"
#include "workbook/input_table.h"
#include "workbook/languages.h"

#include <algorithm>

namespace cascade {
namespace {

/// An entry gives way to a key of this version that has its name.
void writeUnknownKeys(yaml::Writer& out, const Marginalia& marginalia, std::string_view parent,
                      std::initializer_list<std::pair<std::string_view, bool>> written = {}) {
    for (const Marginalia::Entry& entry : marginalia.unknownKeys) {
        const bool isTaken =
            std::ranges::count(written, std::pair<std::string_view, bool>(entry.key, true)) > 0;
        if (entry.parent == parent && !isTaken) {
            out.entry(entry.key, entry.yaml);
        }
    }
}

void writeSource(yaml::Writer& out, std::string_view key, const Formula& formula) {
    if (formula.language == &powerFxLanguage()) {
        out.text(key, '=' + formula.source.utf8());
    } else {
        out.block(key, formula.source.utf8());
    }
}

void writeFormula(yaml::Writer& out, std::string_view key, const Formula& formula) {
    writeSource(out, key, formula);
    if (formula.dialect == Dialect::Comma) {
        out.entry("dialect", "comma");
    }
}

void writeCalculatedColumn(yaml::Writer& out, const InputTable::FormulaColumn& column) {
    if (column.formula.dialect == Dialect::Dot) {
        writeSource(out, column.name.utf8(), column.formula);
    } else {
        out.nested(column.name.utf8(), [&] { writeFormula(out, "fx", column.formula); });
    }
}

void writeTable(yaml::Writer& out, const InputTable& table) {
    out.nested("columns", [&] {
        for (const auto& [name, kind] : table.columns) {
            out.entry(name.utf8(), columnTypeName(kind));
        }
    });
    if (!table.calculated.empty()) {
        out.nested("calculated", [&] {
            for (const InputTable::FormulaColumn& column : table.calculated) {
                writeCalculatedColumn(out, column);
            }
        });
    }
    out.nested("rows", [&] {
        for (const std::vector<Value>& row : table.rows) {
            out.item(writeRow(row, table.columns));
        }
    });
}

void writeChart(yaml::Writer& out, const Chart& chart) {
    out.entry("style", chartStyleName(chart.style));
    if (!chart.x.empty()) {
        out.entry("x", yaml::scalar(chart.x.utf8()));
    }
    std::vector<std::string> columns;
    columns.reserve(chart.y.size());
    for (const Text& column : chart.y) {
        columns.push_back(yaml::scalar(column.utf8()));
    }
    out.entry("y", yaml::flowSequence(columns));
}

void writeSavedResult(yaml::Writer& out, const SavedResult& saved) {
    out.entry("query", yaml::scalar(saved.query.utf8()));
    out.nested("columns", [&] {
        for (const auto& [inTable, inQuery] : saved.columns) {
            out.entry(inTable.utf8(), yaml::scalar(inQuery.utf8()));
        }
    });
    if (saved.isSorted) {
        out.entry("sorted", "true");
    }
}

void writeKeys(yaml::Writer& out, const Cell& cell) {
    const auto section = [&](std::string_view key, const auto& writeKnownKeys) {
        out.nested(key, [&] {
            writeKnownKeys();
            writeUnknownKeys(out, cell.marginalia, key);
        });
    };
    if (const Formula* formula = cell.formula()) {
        writeFormula(out, cell.isAction() ? "action" : formula->language->id(), *formula);
    } else {
        section("table", [&] { writeTable(out, *cell.inputTable()); });
    }
    if (!cell.format.empty()) {
        out.entry("format", yaml::inQuotes(cell.format.utf8()));
    }
    if (!cell.note.empty()) {
        out.text("note", cell.note.utf8());
    }
    if (!cell.group.empty()) {
        out.entry("group", yaml::scalar(cell.group.utf8()));
    }
    if (cell.isTest) {
        out.entry("test", "true");
    }
    if (cell.saved) {
        section("saved", [&] { writeSavedResult(out, *cell.saved); });
    }
    if (cell.variesByCulture) {
        out.entry("varies", "true");
    }
    if (cell.slider) {
        section("slider", [&] {
            out.entry("min", toPlainText(cell.slider->minimum));
            out.entry("max", toPlainText(cell.slider->maximum));
            out.entry("step", toPlainText(cell.slider->step));
        });
    }
    if (cell.chart) {
        section("chart", [&] { writeChart(out, *cell.chart); });
    }
    writeUnknownKeys(
        out, cell.marginalia, "",
        {{"group", !cell.group.empty()}, {"test", cell.isTest}, {"saved", bool(cell.saved)}});
}

bool isJustAFormula(const Cell& cell) {
    const auto* formula = std::get_if<Formula>(&cell.body);
    return formula && formula->language == &powerFxLanguage() && formula->dialect == Dialect::Dot &&
           cell ==
               Cell{.name = cell.name, .body = cell.body, .marginalia = {cell.marginalia.comments}};
}

void writeCell(yaml::Writer& out, const Cell& cell) {
    if (std::holds_alternative<HostValue>(cell.body)) {
        return;
    }
    out.comments(cell.marginalia.comments);
    if (isJustAFormula(cell)) {
        writeSource(out, cell.name.utf8(), *cell.formula());
    } else {
        out.nested(cell.name.utf8(), [&] { writeKeys(out, cell); });
    }
}

bool hasAnyColumn(const Cell& cell) {
    const InputTable* table = cell.inputTable();
    return table && std::ranges::count(table->columns, InputTable::anyKind,
                                       &InputTable::TypedColumn::kind) > 0;
}

int versionNeeded(const Contents& contents) {
    const Settings& settings = contents.settings();
    const bool isNew = settings.rules != Rules::Standard || !settings.standIns.empty() ||
                       std::ranges::any_of(contents.allCells(), [&](CellId id) {
                           return hasAnyColumn(contents.cell(id));
                       });
    return isNew ? 2 : 1;
}

void writeSettings(yaml::Writer& out, const Settings& settings) {
    if (!settings.culture.empty()) {
        out.entry("culture", yaml::scalar(settings.culture));
    }
    if (!settings.timeZone.empty()) {
        out.entry("timezone", yaml::scalar(settings.timeZone));
    }
    if (settings.rules != Rules::Standard) {
        out.entry("rules", rulesName(settings.rules));
    }
    if (!settings.standIns.empty()) {
        out.nested("sources", [&] {
            for (const auto& [source, path] : settings.standIns) {
                out.entry(source, yaml::scalar(path));
            }
        });
    }
    writeUnknownKeys(
        out, settings.marginalia, "",
        {{"rules", settings.rules != Rules::Standard}, {"sources", !settings.standIns.empty()}});
}

} // namespace

std::string_view rulesName(Rules rules) {
    return rules == Rules::Excel ? "excel" : "standard";
}

std::optional<Rules> rulesNamed(std::string_view name) {
    for (const Rules rules : {Rules::Standard, Rules::Excel}) {
        if (rulesName(rules) == name) {
            return rules;
        }
    }
    return std::nullopt;
}

std::string_view chartStyleName(Chart::Style style) {
    switch (style) {
    case Chart::Style::Line:
        return "line";
    case Chart::Style::Bar:
        return "bar";
    case Chart::Style::Scatter:
        break;
    }
    return "scatter";
}

std::string writeWorkbook(const Contents& contents) {
    const Settings& settings = contents.settings();
    yaml::Writer out;
    out.comments(settings.marginalia.comments);
    out.entry("cascade", std::to_string(versionNeeded(contents)));
    writeSettings(out, settings);
    out.nested("sheets", [&] {
        for (const Sheet& sheet : contents.sheets()) {
            out.comments(sheet.comments);
            out.nested(sheet.name.utf8(), [&] {
                for (const CellId id : sheet.cells) {
                    writeCell(out, contents.cell(id));
                }
            });
        }
    });
    out.comments(settings.closingComments);
    return out.take();
}

} // namespace cascade
