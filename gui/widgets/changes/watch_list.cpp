#include "widgets/changes/watch_list.h"

#include "debug/trace_lines.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "value_text/display.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/outline_view.h"

#include <QBoxLayout>
#include <QToolButton>

#include <algorithm>

namespace cascade::gui {

WatchList::WatchList(WorkbookDocument& document)
    : document_(document), query_(document),
      view_(new OutlineView("watchList", tr("Watched cells"),
                            {{tr("Cell"), 3}, {tr("Value"), 4}, {tr("Break"), 2}})) {
    view_->setPlaceholder(tr("Watched cells stay in view here, whatever sheet is open."));
    view_->leadToCellsOf(document);
    QToolButton* add = makeButton("watchCell", tr("Add"), tr("Watch the current cell"));
    QToolButton* breaking = makeButton("breakOnChange", tr("Break on Change"),
                                       tr("Open the debugger whenever the selected cell changes"));
    QToolButton* removal = makeButton("unwatchCell", tr("Remove"));
    QBoxLayout* column = makeColumnIn(this);
    column->addLayout(makeRow({new QWidget, add, breaking, removal}));
    column->addWidget(view_);
    setFocusProxy(view_);

    const auto chosenCell = [this] {
        return view_->currentRow() ? view_->currentRow()->cell : document_.currentCell();
    };
    connect(add, &QToolButton::clicked, this, [this] { watch(document_.currentCell()); });
    connect(breaking, &QToolButton::clicked, this,
            [this, chosenCell] { toggleBreak(chosenCell()); });
    connect(removal, &QToolButton::clicked, this, [this, chosenCell] { remove(chosenCell()); });
    connect(view_, &OutlineView::removalRequested, this,
            [this](const OutlineRow& row) { remove(row.cell); });
    connect(&document, &WorkbookDocument::loaded, this, [this] {
        entries_.clear();
        present();
    });
    connect(&document, &WorkbookDocument::edited, this, &WatchList::present);
    connect(&document, &WorkbookDocument::statusChanged, this, &WatchList::present);
    connect(&document, &WorkbookDocument::localeChanged, this, &WatchList::present);
    connect(&document, &WorkbookDocument::calculated, this, &WatchList::lookForChanges);
}

void WatchList::watch(CellId cell) {
    if (document_.contents().contains(cell) &&
        std::ranges::count(entries_, cell, &Entry::cell) == 0) {
        entries_.push_back({cell});
        present();
    }
}

void WatchList::toggleBreak(CellId cell) {
    watch(cell);
    for (Entry& entry : entries_) {
        entry.breaks = entry.breaks != (entry.cell == cell);
    }
    present();
}

void WatchList::remove(CellId cell) {
    std::erase_if(entries_, [cell](const Entry& entry) { return entry.cell == cell; });
    present();
}

void WatchList::present() {
    using Tone = OutlineRow::Tone;
    constexpr std::size_t longestValue = 200;
    OutlineRows rows;
    // A removed cell keeps its entry, since an undo brings it back.
    for (const auto& [cell, breaks] : entries_) {
        if (!document_.contents().contains(cell)) {
            continue;
        }
        const CellStatus& status = document_.status(cell);
        const QString value = status.isPending ? tr("calculating…") : document_.shownValue(cell);
        const Tone settled = status.kind == Kind::Error ? Tone::Error : Tone::Plain;
        rows.push_back(
            {.texts = {toQt(document_.contents().displayName(cell)),
                       toQt(oneLine(viewOf(value), longestValue)), breaks ? tr("on change") : ""},
             .tone = status.isPending ? Tone::Muted : settled,
             .cell = cell});
    }
    view_->setRows(std::move(rows));
}

void WatchList::lookForChanges(const std::vector<CellId>& ran) {
    std::vector<CellId> suspects;
    for (const auto& [cell, breaks] : entries_) {
        if (breaks && std::ranges::find(ran, cell) != ran.end()) {
            suspects.push_back(cell);
        }
    }
    if (suspects.empty()) {
        return;
    }
    const auto findFirst = [suspects](Engine& engine) -> std::pair<CellId, QString> {
        const auto shown = [&engine](const Value& value) {
            return toQt(briefValue(value, engine.locale()));
        };
        for (const ChangeLog::Entry& entry : engine.lastChanges().entries()) {
            if (entry.changed && std::ranges::count(suspects, entry.cell) > 0) {
                const QString name = toQt(engine.contents().displayName(entry.cell));
                const Value& now = engine.calculator().result(entry.cell).value;
                return {entry.cell,
                        tr("%1 changed from %2 to %3.").arg(name, shown(entry.before), shown(now))};
            }
        }
        return {CellId::None, {}};
    };
    query_.run(findFirst, [this](const std::pair<CellId, QString>& change) {
        if (change.first != CellId::None) {
            Q_EMIT cellChanged(change.first, change.second);
        }
    });
}

} // namespace cascade::gui
