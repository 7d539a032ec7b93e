#include "document/cell_edits.h"

#include "document/query.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "editing/parameter_values.h"
#include "editing/rename.h"
#include "value_text/typed_values.h"
#include "workbook/languages.h"

#include <algorithm>
#include <ranges>

namespace cascade::gui {
namespace {

/// From the last, so that each is found at once at the end of its sheet.
Edits removalOf(const std::vector<CellId>& cells) {
    Edits edits;
    for (const CellId cell : cells | std::views::reverse) {
        edits.emplace_back(edit::RemoveCell{cell});
    }
    return edits;
}

} // namespace

CellKind kindOf(const Cell& cell) {
    if (cell.inputTable()) {
        return CellKind::Table;
    }
    if (cell.isAction()) {
        return CellKind::Action;
    }
    return cell.language() == &mLanguage() ? CellKind::M : CellKind::PowerFx;
}

Text FreshNames::like(const QString& wanted) {
    Text name = toText(wanted);
    for (int number = 2; !take(name); ++number) {
        name = toText(wanted + QString::number(number));
    }
    return name;
}

Text FreshNames::numbered(const QString& stem) {
    while (true) {
        if (Text name = toText(stem + QString::number(++lastNumber_)); take(name)) {
            return name;
        }
    }
}

bool FreshNames::take(const Text& name) {
    const bool isUsed = sheet_ == SheetId::None ? !contents_.cellsNamed(name).empty()
                                                : contents_.find(sheet_, name).has_value();
    return !isUsed && given_.insert(name).second;
}

QString CellEdits::nameOf(CellKind kind) {
    switch (kind) {
    case CellKind::PowerFx:
        return toQt(powerFxLanguage().name());
    case CellKind::M:
        return "M";
    case CellKind::Action:
        return tr("Action");
    case CellKind::Table:
        break;
    }
    return tr("Table");
}

Cell CellEdits::blankCell(Text name) const {
    return {std::move(name), document_.constant({}, powerFxLanguage())};
}

bool CellEdits::isBlank(const Cell& cell) const {
    const Formula* formula = cell.formula();
    return formula && *formula == document_.constant({}, *formula->language);
}

Draft CellEdits::draftOf(CellId cell) const {
    const Dialect typed = document_.dialect();
    if (cell == CellId::None) {
        return {{&powerFxLanguage(), {}, typed}, {document_.currentSheet()}};
    }
    const Cell& stored = document_.contents().cell(cell);
    const Formula& formula = *stored.formula();
    return {{formula.language, isBlank(stored) ? u"" : formula.shownIn(typed), typed},
            {document_.contents().sheetOf(cell), cell},
            stored.isAction()};
}

bool CellEdits::readsOtherwiseNow(CellId cell) const {
    const Contents& contents = document_.contents();
    const Formula* formula = contents.contains(cell) ? contents.cell(cell).formula() : nullptr;
    const Dialect dialect = document_.dialect();
    return formula && formula->dialectWhenShownIn(dialect) != dialect &&
           formula->language->checkSyntax(formula->source, dialect) !=
               formula->language->checkSyntax(formula->source, formula->dialect);
}

void CellEdits::typeFormula(Cell& cell, QString text, Dialect dialect) const {
    text = text.mid(text.startsWith('=') ? 1 : 0).trimmed();
    if (text.isEmpty()) {
        setValue(cell, {});
    } else if (Formula* formula = cell.formula()) {
        *formula = Formula::typed(*formula->language, viewOf(text), dialect);
    } else {
        cell.body = Formula::typed(powerFxLanguage(), viewOf(text), dialect);
    }
}

void CellEdits::typeValue(Cell& cell, const QString& text) const {
    if (text.startsWith('=')) {
        typeFormula(cell, text, document_.dialect());
        return;
    }
    const Culture& locale = document_.locale();
    const std::optional<ParameterFacts> parameter = parameterOf(cell);
    const Value value = parameter ? readParameterValue(cell.name, *parameter, viewOf(text), locale)
                                  : readTypedValue(viewOf(text), locale);
    setValue(cell, value);
    if (value.isNumeric() && text.contains('%') && cell.format.empty()) {
        cell.format = u"0.00%";
    }
}

void CellEdits::setValue(Cell& cell, const Value& value) const {
    if (Formula* formula = cell.formula()) {
        *formula = withValue(*formula, document_.constant(value, *formula->language));
    } else {
        cell.body = document_.constant(value, powerFxLanguage());
    }
}

QString CellEdits::typedTextOf(const Cell& cell, const Value& value) const {
    const bool takesText = parameterOf(cell).value_or(ParameterFacts()).kind == Kind::Text;
    const QString plain = toQt(typedText(value, document_.locale()));
    return takesText && !plain.startsWith('=')
               ? plain
               : toQt(typedTextOfAnyKind(value, document_.locale()));
}

bool CellEdits::modify(CellId cell, const std::function<void(Cell&)>& change) {
    if (cell != CellId::None) {
        const QString name =
            document_.contents().contains(cell) ? toQt(document_.contents().cell(cell).name) : "";
        try {
            return document_.changeCell(tr("Edit %1").arg(name), cell, change);
        } catch (const EditRefused& refusal) {
            Q_EMIT document_.refused(refusal.what());
            return false;
        }
    }
    const Cell blank = blankCell(FreshNames(document_.contents()).numbered(tr("Cell")));
    Cell added = blank;
    change(added);
    return added == blank || document_.change(tr("Add %1").arg(toQt(added.name)),
                                              {edit::InsertCell{document_.currentSheet(), added}});
}

bool CellEdits::store(const Draft& draft) {
    return modify(draft.place.cell, [&](Cell& cell) {
        const Formula empty{draft.formula.language};
        cell.body = draft.isAction ? CellBody(Action{empty}) : CellBody(empty);
        typeFormula(cell, toQt(draft.formula.source), draft.formula.dialect);
    });
}

bool CellEdits::setKind(CellId id, CellKind kind) {
    return modify(id, [&](Cell& cell) {
        if (!cell.formula() || kindOf(cell) == kind) {
            return;
        }
        const Language& language = kind == CellKind::M ? mLanguage() : powerFxLanguage();
        Formula formula = *cell.formula();
        if (isBlank(cell)) {
            formula = document_.constant({}, language);
        } else if (cell.isInput() && !document_.status(id).isPending &&
                   !document_.status(id).scalar.isNull()) {
            formula = document_.constant(document_.status(id).scalar, language);
        } else if (formula.language != &language) {
            // The text stays as the person sees it: it was probably meant for the other language.
            const Dialect dialect = document_.dialect();
            formula = Formula::typed(language, formula.shownIn(dialect), dialect);
        }
        cell.body = kind == CellKind::Action ? CellBody(Action{formula}) : CellBody(formula);
    });
}

bool CellEdits::insert(const QString& label, std::vector<Cell> cells, std::size_t position) {
    const auto first = static_cast<CellId>(document_.contents().cellIdLimit());
    Edits edits;
    for (Cell& cell : cells) {
        edits.emplace_back(edit::InsertCell{document_.currentSheet(), std::move(cell), position});
        position += position == edit::atEnd ? 0 : 1;
    }
    const bool isMade = document_.change(label, std::move(edits));
    if (document_.contents().contains(first)) {
        document_.setCurrentCell(first);
    }
    return isMade;
}

void CellEdits::remove(const std::vector<CellId>& cells) {
    document_.change(cells.size() == 1
                         ? tr("Delete %1").arg(toQt(document_.contents().cell(cells[0]).name))
                         : tr("Delete %1 Cells").arg(cells.size()),
                     removalOf(cells));
}

void CellEdits::removeSheet(SheetId id) {
    const Sheet& sheet = document_.contents().sheet(id);
    Edits edits = removalOf(sheet.cells);
    edits.emplace_back(edit::RemoveSheet{id});
    document_.change(tr("Delete Sheet %1").arg(toQt(sheet.name)), std::move(edits));
}

void CellEdits::move(const std::vector<CellId>& cells, SheetId sheet, std::size_t position) {
    // Once all are at the end, placing one cannot shift another.
    Edits edits;
    for (const CellId cell : cells) {
        edits.emplace_back(edit::MoveCell{cell, sheet});
    }
    for (std::size_t index = 0; position != edit::atEnd && index < cells.size(); ++index) {
        edits.emplace_back(edit::MoveCell{cells[index], sheet, position + index});
    }
    document_.change(tr("Move Cells"), std::move(edits));
}

bool CellEdits::rename(CellId cell, const QString& typed) {
    const Text name = toText(typed.trimmed());
    const Contents& contents = document_.contents();
    const auto setName = [&name](Cell& renamed) { renamed.name = name; };
    if (cell == CellId::None) {
        return name.empty() ||
               document_.change(tr("Add %1").arg(toQt(name)),
                                {edit::InsertCell{document_.currentSheet(), blankCell(name)}});
    }
    if (name.empty() || contents.find(contents.sheetOf(cell), name)) {
        // Either nothing changes, or the workbook refuses at once and says why.
        return modify(cell, setName);
    }
    planOnWorker(tr("Rename %1").arg(toQt(contents.cell(cell).name)), [=](Engine& engine) {
        return engine.contents().contains(cell) ? planRename(engine.calculator(), cell, name)
                                                : Edits();
    });
    return true;
}

void CellEdits::renameSheet(SheetId sheet, const QString& typed) {
    const Text name = toText(typed.trimmed());
    const Text& before = document_.contents().sheet(sheet).name;
    if (name != before) {
        planOnWorker(tr("Rename Sheet %1").arg(toQt(before)), [=](Engine& engine) {
            return planSheetRename(engine.calculator(), sheet, name);
        });
    }
}

void CellEdits::planOnWorker(const QString& label, std::function<Edits(Engine&)> plan) {
    Query::once(document_).run(std::move(plan), [document = &document_, label](Edits edits) {
        document->change(label, std::move(edits));
    });
}

} // namespace cascade::gui
