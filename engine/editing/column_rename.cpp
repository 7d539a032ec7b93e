#include "editing/column_rename.h"

#include "core/text/message.h"
#include "core/values/record.h"
#include "editing/draft_scope.h"
#include "graph/ordering.h"
#include "tables/table.h"

#include <algorithm>
#include <ranges>
#include <set>

namespace cascade {
namespace {

/// Types do not say which table a field came from. But to replace a name everywhere that the table
/// reaches changes no meaning, unless it also comes in from elsewhere, or the new one is in use.
class ColumnRenamer {
public:
    ColumnRenamer(Calculator& calculator, CellId table, Text from, Text to)
        : calculator_(calculator), contents_(calculator.contents()), table_(table),
          from_(std::move(from)), to_(std::move(to)) {
        const NodeId root = nodeOf(table);
        for (const NodeId node : Sorter().reachedFrom(calculator.graph(), {&root, 1}).nodes) {
            reached_.insert(cellOf(node));
        }
    }

    Edits plan(const Cell& redefined) const {
        Edits edits;
        for (const CellId id : reached_) {
            Cell cell = id == table_ ? redefined : contents_.cell(id);
            rewriteCell(id, cell);
            if (cell != contents_.cell(id)) {
                edits.emplace_back(edit::ReplaceCell{id, std::move(cell)});
            }
        }
        return edits;
    }

private:
    void rewriteCell(CellId id, Cell& cell) const {
        const Place place{contents_.sheetOf(id), id};
        if (Formula* formula = cell.formula()) {
            formula->source = rewritten({*formula, place, cell.isAction()});
        } else if (auto* table = std::get_if<InputTable>(&cell.body)) {
            for (std::size_t index = 0; index < table->calculated.size(); ++index) {
                Formula& own = table->calculated[index].formula;
                own.source = rewritten({own, place, false, index});
            }
        }
        if (cell.chart && (id == table_ || cell.formula())) {
            Chart chart = *cell.chart;
            chart.x = chart.x == from_ ? to_ : chart.x;
            std::ranges::replace(chart.y, from_, to_);
            cell.chart = std::move(chart);
        }
    }

    Text rewritten(const Draft& draft) const {
        const Formula& formula = draft.formula;
        const bool isTyped = formula.language->bindsTypes();
        const std::vector<Highlight> rivals = tokensSpelling(formula, to_);
        if (std::ranges::any_of(rivals, [&](Highlight token) { return isField(token, isTyped); })) {
            refuse(draft, "'{}' uses that name already.");
        }
        std::vector<Highlight> tokens = tokensSpelling(formula, from_);
        if (tokens.empty()) {
            return formula.source;
        }
        DraftScope scope(calculator_, draft);
        const DraftScope::Names names = scope.bindNames();
        std::erase_if(tokens, [&names](Highlight token) {
            return token.role == TokenRole::Function ||
                   std::ranges::count(names.uses, token.span, &NameUse::span) > 0;
        });
        const bool isSure =
            names.compiles && !readsAnother(draft, scope.resolver().dependencies()) &&
            std::ranges::all_of(tokens, [&](Highlight token) { return isField(token, isTyped); });
        if (!isSure) {
            if (isTyped && !tokens.empty() && !contents_.cellsNamed(from_).empty()) {
                refuse(draft, "'{}' might then read the cell of the old name instead.");
            }
            return formula.source;
        }
        std::u16string source(formula.source.view());
        const std::u16string name = formula.language->authoring().quoteName(to_);
        for (const Highlight token : tokens | std::views::reverse) {
            source.replace(token.span.start, token.span.length(), name);
        }
        return source;
    }

    /// A typed language reads the columns of a row by their bare names.
    static bool isField(Highlight token, bool isTyped) {
        return token.role == TokenRole::Field || (isTyped && token.role == TokenRole::Name);
    }

    /// Whether the old name may be a field of some other value that the formula sees.
    bool readsAnother(const Draft& draft, const Dependencies& dependencies) const {
        const auto mayHaveField = [&](CellId id) {
            const Value& value = calculator_.outcome(id).result.value;
            const bool isOwnSource = !reached_.contains(id) || contents_.cell(id).inputTable();
            if (id == table_ || !isOwnSource) {
                return value.isError() && id != draft.place.cell;
            }
            return value.is(Kind::Table)    ? value.as<Table>().names().contains(from_)
                   : value.is(Kind::Record) ? value.as<Record>().names().contains(from_)
                                            : value.is(Kind::List) || value.isError();
        };
        return (draft.column && mayHaveField(draft.place.cell)) ||
               std::ranges::any_of(dependencies.inputs, [&](const InputSource& input) {
                   return input.cell != CellId::None && mayHaveField(input.cell);
               });
    }

    [[noreturn]] void refuse(const Draft& draft, std::string_view why) const {
        throw EditRefused(message("The column '{}' cannot be renamed to '{}': {}", from_, to_,
                                  message(why, contents_.displayName(draft.place.cell))));
    }

    Calculator& calculator_;
    const Contents& contents_;
    CellId table_;
    Text from_;
    Text to_;
    std::set<CellId> reached_;
};

} // namespace

Edits planColumnChange(Calculator& calculator, CellId cell, std::size_t column,
                       const ColumnDefinition& definition, const Culture& locale) {
    const Contents& contents = calculator.contents();
    if (!contents.contains(cell) || !contents.cell(cell).inputTable()) {
        throw EditRefused("The cell is no input table any more.");
    }
    Cell changed = contents.cell(cell);
    auto& table = std::get<InputTable>(changed.body);
    const Text from = nameOf(columnOf(table, column));
    redefineColumn(table, column, definition, locale);
    if (from == nameOf(definition)) {
        return {edit::ReplaceCell{cell, std::move(changed)}};
    }
    if (changed.saved) {
        SavedResult saved = *changed.saved;
        for (SavedResult::Column& loaded : saved.columns) {
            loaded.inTable = loaded.inTable == from ? nameOf(definition) : loaded.inTable;
        }
        changed.saved = std::move(saved);
    }
    return ColumnRenamer(calculator, cell, from, nameOf(definition)).plan(changed);
}

} // namespace cascade
