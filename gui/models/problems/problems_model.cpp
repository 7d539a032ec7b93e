#include "models/problems/problems_model.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "value_text/display.h"

#include <algorithm>

namespace cascade::gui {

ProblemsModel::ProblemsModel(WorkbookDocument& document, QObject* parent)
    : CellListModel(parent), document_(document) {
    connect(&document, &WorkbookDocument::statusChanged, this, &ProblemsModel::review);
    connect(&document, &WorkbookDocument::edited, this, [this](const std::vector<CellId>& cells) {
        review(cells);
        refreshRows(0, rowCount() - 1); // A sheet may have a new name.
    });
    connect(&document, &WorkbookDocument::loaded, this, [this] {
        faulty_.clear();
        setCells({});
    });
}

int ProblemsModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : ColumnCount;
}

QVariant ProblemsModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (role != Qt::DisplayRole || orientation != Qt::Horizontal) {
        return {};
    }
    return QStringList{tr("Cell"), tr("Sheet"), tr("Problem")}.value(section);
}

QVariant ProblemsModel::data(const QModelIndex& index, int role) const {
    constexpr std::size_t longest = 1'000;
    const Contents& contents = document_.contents();
    const CellId id = cellAt(index.row());
    if (!contents.contains(id) || (role != Qt::DisplayRole && role != Qt::ToolTipRole)) {
        return {};
    }
    const QString text = index.column() == CellColumn ? toQt(contents.cell(id).name)
                         : index.column() == SheetColumn
                             ? toQt(contents.sheet(contents.sheetOf(id)).name)
                             : messageOf(id);
    const QString line = toQt(oneLine(viewOf(text), longest));
    return role == Qt::ToolTipRole ? plainToolTip(line) : line;
}

void ProblemsModel::reveal(int row) {
    if (const Problem* own = ownProblem(cellAt(row))) {
        const Problem problem = *own; // Revealing it may replace the cell's status.
        document_.reveal(problem.cell, problem.span);
    }
}

void ProblemsModel::review(const std::vector<CellId>& cells) {
    bool isListChanged = false;
    for (const CellId id : cells) {
        const bool isChanged = ownProblem(id) ? faulty_.insert(id).second : faulty_.erase(id) > 0;
        isListChanged = isListChanged || isChanged;
    }
    if (isListChanged) {
        setCells({faulty_.begin(), faulty_.end()});
    }
    refresh(cells);
}

const Problem* ProblemsModel::ownProblem(CellId cell) const {
    if (!document_.contents().contains(cell)) {
        return nullptr;
    }
    // An error may begin in a function, or in a table's row, that is no error itself.
    const auto isOwn = [&](const Problem& problem) {
        return problem.cell == cell || !document_.contents().contains(problem.cell) ||
               document_.status(problem.cell).kind != Kind::Error;
    };
    const std::vector<Problem>& problems = document_.status(cell).problems;
    const auto found = std::ranges::find_if(problems, isOwn);
    return found == problems.end() ? nullptr : &*found;
}

QString ProblemsModel::messageOf(CellId cell) const {
    const CellStatus& status = document_.status(cell);
    if (status.isPending) {
        return tr("Calculating…");
    }
    QStringList messages;
    for (const Problem& problem : status.problems) {
        const QString text = toQt(problem.message);
        messages << (problem.isWarning ? tr("Warning: %1").arg(text) : text);
    }
    return messages.join(' ');
}

} // namespace cascade::gui
