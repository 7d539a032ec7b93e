#include "widgets/changes/changes_panel.h"

#include "debug/trace_lines.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/appearance/wording.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/outline_view.h"

#include <QBoxLayout>
#include <QCoreApplication>
#include <QLabel>

#include <algorithm>
#include <set>

namespace cascade::gui {
namespace {

using Tone = OutlineRow::Tone;

/// Puts a ChangeLog into words, on the worker.
class ChangeReport {
    Q_DECLARE_TR_FUNCTIONS(ChangeReport)

public:
    ChangeReport(Engine& engine, const std::vector<CellId>& edited)
        : engine_(engine), log_(engine.lastChanges()), edited_(edited.begin(), edited.end()) {}

    OutlineRows rows() const {
        constexpr std::size_t mostRows = 2'000;
        OutlineRows rows;
        for (const ChangeLog::Entry& entry : log_.entries()) {
            if (rows.size() < mostRows && engine_.contents().contains(entry.cell)) {
                rows.push_back(rowOf(entry, rows.size() + 1));
            }
        }
        for (const CellId cell : log_.sparedCells()) {
            if (rows.size() < mostRows && engine_.contents().contains(cell)) {
                rows.push_back({.texts = {"", nameOf(cell), "", "", "",
                                          tr("did not run: what it reads is the same")},
                                .tone = Tone::Muted,
                                .cell = cell});
            }
        }
        if (rows.size() == mostRows) {
            const std::size_t all = log_.entries().size() + log_.sparedCells().size();
            rows.push_back({{"", tr("… %1 more").arg(count(all - mostRows))}, Tone::Muted});
        }
        return rows;
    }

    QString storyOf(CellId cell) const {
        QString counts = tr("Cells that ran: %1. Spared: %2.")
                             .arg(count(log_.entries().size()), count(log_.sparedCells().size()));
        if (!engine_.contents().contains(cell)) {
            return counts;
        }
        const ChangeLog::Entry* entry = log_.find(cell);
        if (!entry) {
            return tr("%1 did not run.").arg(nameOf(cell)) + ' ' + counts;
        }
        const QString outcome =
            entry->changed ? tr("%1 went from %2 to %3")
                                 .arg(nameOf(cell), valueOf(entry->before), valueOf(valueNow(cell)))
                           : tr("%1 ran, and stayed the same").arg(nameOf(cell));
        const QStringList chain = chainTo(cell);
        return (chain.size() > 1 ? tr("%1, by way of %2.").arg(outcome, shownWay(chain, " → "))
                                 : outcome + '.') +
               ' ' + counts;
    }

private:
    OutlineRow rowOf(const ChangeLog::Entry& entry, std::size_t number) const {
        QStringList causes;
        for (const CellId cause : log_.causesOf(entry.cell)) {
            causes << nameOf(cause);
        }
        QString because = shownWay(causes, ", ");
        if (edited_.contains(entry.cell)) {
            because = tr("(edited)");
        } else if (causes.isEmpty()) {
            because = tr("(a name, a setting, a file or the clock)");
        }
        return {.texts = {count(number), nameOf(entry.cell), valueOf(entry.before),
                          valueOf(valueNow(entry.cell)), because,
                          entry.changed ? tr("changed") : tr("the same: propagation stopped here")},
                .tone = valueNow(entry.cell).isError() ? Tone::Error : Tone::Plain,
                .cell = entry.cell};
    }

    /// From the edit to the cell, by the first cause of each.
    QStringList chainTo(CellId cell) const {
        QStringList names;
        std::set<CellId> seen;
        while (cell != CellId::None && seen.insert(cell).second) {
            names.prepend(nameOf(cell));
            const std::vector<CellId> causes = log_.causesOf(cell);
            cell = causes.empty() ? CellId::None : causes.front();
        }
        return names;
    }

    QString nameOf(CellId cell) const { return toQt(engine_.contents().displayName(cell)); }
    QString count(std::size_t number) const { return shownCount(number, engine_.locale()); }
    QString valueOf(const Value& value) const { return toQt(briefValue(value, engine_.locale())); }
    const Value& valueNow(CellId cell) const { return engine_.calculator().result(cell).value; }

    Engine& engine_;
    const ChangeLog& log_;
    std::set<CellId> edited_;
};

} // namespace

ChangesPanel::ChangesPanel(WorkbookDocument& document)
    : Panel(document), story_(makeLabel("changeStory")),
      runs_(new OutlineView("changeRuns", tr("The cells that ran"),
                            {{tr("Order"), 2},
                             {tr("Cell"), 5},
                             {tr("Before"), 6},
                             {tr("After"), 6},
                             {tr("Ran because of"), 6},
                             {tr("Outcome"), 8}})) {
    runs_->setPlaceholder(tr("Edit a cell to see what runs because of it."));
    runs_->leadToCellsOf(document);
    QBoxLayout* column = makeColumnIn(this);
    column->addWidget(story_);
    column->addWidget(runs_);
    setFocusProxy(runs_);
    connect(&document, &WorkbookDocument::currentCellChanged, this, &Panel::invalidate);
    connect(&document, &WorkbookDocument::loaded, this, [this] {
        editedSince_.reset();
        edited_.reset();
    });
    connect(&document, &WorkbookDocument::edited, this, [this](const std::vector<CellId>& cells) {
        std::vector<CellId>& since = editedSince_ ? *editedSince_ : editedSince_.emplace();
        since.insert(since.end(), cells.begin(), cells.end());
    });
    // An edit that runs nothing, as that of a note, leaves the last log as it is.
    connect(&document, &WorkbookDocument::calculated, this, [this](const std::vector<CellId>& ran) {
        if (!ran.empty()) {
            edited_ = editedSince_;
        }
        editedSince_.emplace();
    });
}

void ChangesPanel::refresh() {
    if (!edited_) {
        story_->clear();
        runs_->setRows({});
        return;
    }
    ask(
        [edited = *edited_, cell = document().currentCell()](Engine& engine) {
            const ChangeReport report(engine, edited);
            return std::pair(report.storyOf(cell), report.rows());
        },
        [this](std::pair<QString, OutlineRows> answer) {
            story_->setText(answer.first);
            for (OutlineRow& row : answer.second) {
                row.isBold = row.cell == document().currentCell();
            }
            runs_->setRows(std::move(answer.second));
        });
}

} // namespace cascade::gui
