#include "models/cells/sheet_model.h"

#include "core/values/kinds.h"
#include "culture/culture.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/verification/test_marks.h"
#include "value_text/display.h"

namespace cascade::gui {
namespace {

constexpr qsizetype looksKept = 500;
constexpr std::size_t longestLine = 400;
constexpr qsizetype longestTip = 1'500;

QString onOneLine(const QString& text) {
    return toQt(oneLine(viewOf(text), longestLine));
}

/// The kinds of input that can be typed into the Value column.
bool canBeTyped(Kind kind) {
    return kind == Kind::Null || kind == Kind::Logical || kind == Kind::Text || isNumeric(kind) ||
           isLocalMoment(kind);
}

} // namespace

SheetModel::SheetModel(WorkbookDocument& document, QObject* parent)
    : CellListModel(parent), document_(document), edits_(document), looks_(looksKept) {
    const auto refreshAll = [this] {
        looks_.clear();
        followSheet();
        refreshRows(0, rowCount() - 1);
    };
    connect(&document, &WorkbookDocument::loaded, this, refreshAll);
    connect(&document, &WorkbookDocument::localeChanged, this, refreshAll);
    connect(&document, &WorkbookDocument::currentSheetChanged, this, &SheetModel::followSheet);
    connect(&document, &WorkbookDocument::statusChanged, this,
            [this](const std::vector<CellId>& cells) { refresh(cells); });
    connect(&document.tests(), &TestMonitor::changed, this,
            [this](const std::vector<CellId>& cells) { refresh(cells); });
    connect(&document, &WorkbookDocument::edited, this,
            [this](const std::vector<CellId>& cells, bool isStructural) {
                looks_.clear();
                if (isStructural) {
                    followSheet();
                }
                refresh(cells);
            });
    followSheet();
}

void SheetModel::followSheet() {
    std::vector<CellId> rows = document_.contents().sheet(document_.currentSheet()).cells;
    rows.push_back(CellId::None);
    isRearranging_ = true;
    setCells(std::move(rows));
    isRearranging_ = false;
    Q_EMIT rearranged();
}

int SheetModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : ColumnCount;
}

QVariant SheetModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (role == Qt::TextAlignmentRole && orientation == Qt::Vertical) {
        return Qt::AlignCenter;
    }
    if (role != Qt::DisplayRole) {
        return {};
    }
    if (orientation == Qt::Vertical) {
        return cellAt(section) == CellId::None ? "+" : QString::number(section + 1);
    }
    return QStringList{tr("Name"),  tr("Language"), tr("Formula"),
                       tr("Value"), tr("Type"),     tr("Note")}
        .value(section);
}

const Cell* SheetModel::cellIn(int row) const {
    const CellId id = cellAt(row);
    return document_.contents().contains(id) ? &document_.contents().cell(id) : nullptr;
}

const SheetModel::Look& SheetModel::lookOf(CellId id) const {
    if (const Look* known = looks_.object(static_cast<std::uint32_t>(id))) {
        return *known;
    }
    const Cell& cell = document_.contents().cell(id);
    auto* look = new Look{.isBlank = edits_.isBlank(cell)};
    look->isInput = cell.isInput() || (look->isBlank && !cell.isAction());
    if (const InputTable* table = cell.inputTable()) {
        QStringList names;
        for (const auto& column : table->columns) {
            names << toQt(column.name);
        }
        for (const auto& column : table->calculated) {
            names << toQt(column.name);
        }
        look->formula.text = onOneLine(tr("Columns: %1").arg(names.join(", ")));
    } else if (cell.formula() && !look->isBlank) {
        look->formula = formulaLine(*cell.formula(), document_.dialect());
    }
    looks_.insert(static_cast<std::uint32_t>(id), look);
    return *look;
}

Qt::ItemFlags SheetModel::flags(const QModelIndex& index) const {
    if (!index.isValid()) {
        return {};
    }
    const Cell* cell = cellIn(index.row());
    bool isEditable = index.column() != TypeColumn;
    if (cell && (index.column() == LanguageColumn || index.column() == FormulaColumn)) {
        isEditable = cell->formula() != nullptr;
    } else if (cell && index.column() == ValueColumn) {
        const CellId id = cellAt(index.row());
        const Kind kind = document_.status(id).kind;
        isEditable = lookOf(id).isInput && canBeTyped(kind);
    }
    return CellListModel::flags(index).setFlag(Qt::ItemIsEditable, isEditable);
}

QVariant SheetModel::data(const QModelIndex& index, int role) const {
    const Cell* cell = cellIn(index.row());
    const CellId id = cellAt(index.row());
    const int column = index.column();
    if (!cell) {
        const bool speaks = role == Qt::DisplayRole || role == Qt::AccessibleTextRole;
        return speaks && index.isValid() ? invitation(column) : QVariant();
    }
    switch (role) {
    case Qt::DisplayRole:
        return shownText(id, column);
    case Qt::AccessibleTextRole:
        return column == ValueColumn && document_.status(id).isPending ? tr("Calculating…")
                                                                       : shownText(id, column);
    case Qt::AccessibleDescriptionRole:
        return column == NameColumn ? description(id) : QVariant();
    case Qt::EditRole:
        if (column == LanguageColumn) {
            return static_cast<int>(kindOf(*cell));
        }
        return column == ValueColumn ? typedValue(id)
                                     : toQt(column == NoteColumn ? cell->note : cell->name);
    case Qt::ToolTipRole:
        return plainToolTip(toolTip(id, column).left(longestTip));
    case Qt::TextAlignmentRole:
        return QVariant::fromValue(Qt::AlignVCenter |
                                   (column == ValueColumn && isQuantity(document_.status(id).kind)
                                        ? Qt::AlignRight
                                        : Qt::AlignLeft));
    default:
        return {};
    }
}

bool SheetModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (role != Qt::EditRole || !flags(index).testFlag(Qt::ItemIsEditable)) {
        return false;
    }
    const CellId id = cellAt(index.row());
    const QString text = value.toString();
    switch (index.column()) {
    case NameColumn:
        return edits_.rename(id, text);
    case LanguageColumn:
        return edits_.setKind(id, static_cast<CellKind>(value.toInt()));
    case FormulaColumn:
        return edits_.modify(
            id, [&](Cell& cell) { edits_.typeFormula(cell, text, document_.dialect()); });
    case ValueColumn:
        return edits_.modify(id, [&](Cell& cell) { edits_.typeValue(cell, text); });
    default:
        return edits_.modify(id, [&](Cell& cell) { cell.note = toText(text); });
    }
}

QString SheetModel::shownText(CellId id, int column) const {
    const Cell& cell = document_.contents().cell(id);
    switch (column) {
    case NameColumn:
        return onOneLine(toQt(cell.name));
    case LanguageColumn:
        return CellEdits::nameOf(kindOf(cell));
    case FormulaColumn:
        return lookOf(id).formula.text;
    case ValueColumn:
        return onOneLine(valueText(id));
    case TypeColumn:
        return cell.isAction() ? "" : toQt(document_.status(id).typeName);
    default:
        return onOneLine(toQt(cell.note));
    }
}

QString SheetModel::valueText(CellId id) const {
    const CellStatus& status = document_.status(id);
    const bool hasNeverRun = status.isPending && status.typeName.empty();
    return hasNeverRun ? tr("Calculating…") : document_.shownValue(id);
}

QString SheetModel::typedValue(CellId id) const {
    constexpr int digits = 15;
    const Value& value = document_.status(id).scalar;
    if (value.isNumeric() && toQt(document_.contents().cell(id).format).endsWith('%')) {
        const QString separator = toQt(document_.locale().numbers().decimalSeparator);
        return QString::number(value.toDouble() * 100, 'g', digits).replace('.', separator) + '%';
    }
    return edits_.typedTextOf(document_.contents().cell(id), value);
}

QString SheetModel::toolTip(CellId id, int column) const {
    const Cell& cell = document_.contents().cell(id);
    switch (column) {
    case NameColumn:
        return description(id);
    case FormulaColumn:
        return cell.formula() ? toQt(edits_.draftOf(id).formula.source) : shownText(id, column);
    case ValueColumn:
        return valueText(id);
    case NoteColumn:
        return toQt(cell.note);
    default:
        return shownText(id, column);
    }
}

QString SheetModel::description(CellId id) const {
    const Cell& cell = document_.contents().cell(id);
    const TestMonitor::Entry* test = document_.tests().entryOf(id);
    QStringList lines{toQt(cell.name),
                      cell.group.empty() ? "" : tr("In the group %1").arg(toQt(cell.group)),
                      toQt(cell.note), test ? messageOf(*test) : ""};
    lines.removeAll("");
    return lines.join('\n');
}

QString SheetModel::invitation(int column) {
    switch (column) {
    case NameColumn:
        return tr("New cell");
    case FormulaColumn:
        return tr("Type a formula,");
    case ValueColumn:
        return tr("or a plain value");
    default:
        return "";
    }
}

} // namespace cascade::gui
