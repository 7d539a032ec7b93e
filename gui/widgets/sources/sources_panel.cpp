#include "widgets/sources/sources_panel.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/outline_view.h"
#include "widgets/workbench/workbench.h"

#include <QBoxLayout>
#include <QLabel>
#include <QToolButton>

#include <algorithm>

namespace cascade::gui {
namespace {

using State = Source::State;

bool canBeLocated(const Source& source) {
    return source.form != Source::Form::Connection && source.state != State::Unknown;
}

OutlineRow rowOf(const Source& source, std::size_t index, const Contents& contents) {
    QStringList readers;
    for (const CellId cell : source.readers) {
        readers << toQt(contents.cell(cell).name);
    }
    return {.texts = {toQt(source.identity), toQt(wordsFor(source.form)),
                      toQt(wordsFor(source.state)), toQt(source.detail), readers.join(", ")},
            .tone = source.isAvailable() ? OutlineRow::Tone::Plain : OutlineRow::Tone::Error,
            .cell = source.readers.front(),
            .key = index};
}

} // namespace

SourcesPanel::SourcesPanel(Workbench& window)
    : Panel(window.document()), mender_(window), list_(new OutlineView("sourceList", tr("Sources"),
                                                                       {{tr("Source"), 9},
                                                                        {tr("Kind"), 2},
                                                                        {tr("State"), 3},
                                                                        {tr("Where"), 7},
                                                                        {tr("Read by"), 4}})),
      locate_(makeButton("locateSource", tr("Locate…"),
                         tr("Say where it is now. All that moved with it follows."))),
      search_(makeButton("searchSources", tr("Search a Folder…"),
                         tr("Look for every missing source in a folder and those below it"))),
      allow_(makeButton("allowSource", tr("Allow"), tr("Let this workbook read it"))),
      forget_(makeButton("forgetSource", tr("Forget Stand-In"),
                         tr("Read the path that the query names"))) {
    list_->setPlaceholder(tr("This workbook reads nothing outside itself."));
    list_->leadToCellsOf(document());
    QLabel* hint = makeLabel("sourcesHint", tr("No query's text changes."));
    QBoxLayout* column = makeColumnIn(this);
    column->addLayout(makeRow({locate_, search_, allow_, forget_, hint}, hint));
    column->addWidget(list_);
    setFocusProxy(list_);

    connect(list_, &OutlineView::rowSelected, this, &SourcesPanel::enableButtons);
    connect(list_, &OutlineView::rowOpened, this, &SourcesPanel::locate);
    connect(locate_, &QToolButton::clicked, this, &SourcesPanel::locate);
    connect(search_, &QToolButton::clicked, this,
            [this] { mender_.search(std::vector(sources_)); });
    for (const auto& [button, act] :
         {std::pair(allow_, &SourceMender::allow), std::pair(forget_, &SourceMender::forget)}) {
        connect(button, &QToolButton::clicked, this, [this, act = act] {
            if (const std::optional<Source> source = chosen()) {
                (mender_.*act)(*source);
            }
        });
    }
    enableButtons();
}

void SourcesPanel::refresh() {
    ask([](Engine& engine) { return listSources(engine.calculator()); },
        [this](std::vector<Source> sources) { showSources(std::move(sources)); });
}

void SourcesPanel::showSources(std::vector<Source> sources) {
    sources_ = std::move(sources);
    OutlineRows rows;
    for (const Source& source : sources_) {
        rows.push_back(rowOf(source, rows.size(), document().contents()));
    }
    list_->setRows(std::move(rows));
    const auto missing = std::ranges::find_if(sources_, &Source::hasMoved);
    const std::optional<Source> current = chosen();
    if (missing != sources_.end() && (!current || current->isAvailable())) {
        list_->setCurrentRow(static_cast<std::size_t>(missing - sources_.begin()));
    } else if (!current && !sources_.empty()) {
        list_->setCurrentRow(0);
    }
    enableButtons();
}

void SourcesPanel::enableButtons() {
    const std::optional<Source> source = chosen();
    locate_->setEnabled(source && canBeLocated(*source));
    search_->setEnabled(std::ranges::any_of(sources_, &Source::hasMoved));
    allow_->setEnabled(source && source->state == State::NeedsConsent);
    forget_->setEnabled(source && source->state != State::Found && canBeLocated(*source) &&
                        !source->detail.empty() && source->detail != source->identity);
}

std::optional<Source> SourcesPanel::chosen() const {
    const OutlineRow* row = list_->currentRow();
    return row && row->key ? std::optional(sources_.at(*row->key)) : std::nullopt;
}

void SourcesPanel::locate() {
    if (const std::optional<Source> source = chosen(); source && canBeLocated(*source)) {
        mender_.locate(*source, std::vector(sources_));
    }
}

} // namespace cascade::gui
