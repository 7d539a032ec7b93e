#include "widgets/values/value_browser.h"

#include "core/values/kinds.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/appearance/wording.h"
#include "value_text/display.h"
#include "widgets/controls/controls.h"
#include "widgets/values/profile_view.h"
#include "widgets/values/value_table.h"

#include <QBoxLayout>
#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QToolButton>

#include <algorithm>

namespace cascade::gui {

ValueBrowser::ValueBrowser(WorkbookDocument& document)
    : Panel(document), reader_(document.makeOnWorker<ValueReader>()), model_(document, reader_),
      profileQuery_(document), copyQuery_(document),
      back_(makeButton("back", tr("‹ Back"), tr("Back to the value around this one (Backspace)"))),
      title_(makeHeading("valueTitle")), summary_(makeLabel("valueSummary")),
      filter_(makeLineEdit("filter", tr("Filter the view"), tr("Filter: text, or > 100"))),
      filterColumn_(makeComboBox("filterColumn", tr("The column to filter by"))),
      columnButton_(
          makeButton("columnMenu", tr("Column…"), tr("What can be done with the column"))),
      profileButton_(
          makeButton("profileColumn", tr("Profile"), tr("Count the values of the column"))),
      table_(new ValueTable), whole_(new QPlainTextEdit), errorText_(makeLabel("errorText")),
      originButton_(makeButton("origin", tr("Where Did It Begin?"),
                               tr("Go to the formula and the row that raised this error"))),
      profile_(new ProfileView) {
    model_.setParent(this);
    table_->setModel(&model_);
    layOut();
    connectControls();
    presentControls();
}

void ValueBrowser::layOut() {
    summary_->setWordWrap(false);
    filter_->setClearButtonEnabled(true);
    profileButton_->setCheckable(true);
    whole_->setObjectName("wholeValue");
    whole_->setAccessibleName(tr("Value"));
    whole_->setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard);
    tools_ = holderOf(makeRow({filter_, filterColumn_, columnButton_, profileButton_}));
    title_->setMinimumHeight(originButton_->sizeHint().height());

    QBoxLayout* column = makeColumnIn(this);
    column->addLayout(makeRow({back_, title_, originButton_, summary_}, title_));
    column->addWidget(tools_);
    column->addWidget(table_, 1);
    column->addWidget(whole_, 1);
    column->addWidget(errorText_);
    column->addWidget(profile_);
}

void ValueBrowser::connectControls() {
    const auto refilter = [this] {
        request_.filter = viewOf(filter_->text());
        request_.filterColumn = columnName(filterColumn_->currentIndex() - 1);
        invalidate();
    };
    connect(filter_, &QLineEdit::textChanged, this, refilter);
    connect(filterColumn_, &QComboBox::activated, this, refilter);
    connect(back_, &QToolButton::clicked, this, &ValueBrowser::goBack);
    connect(profileButton_, &QToolButton::toggled, this, &ValueBrowser::profileCurrentColumn);
    connect(originButton_, &QToolButton::clicked, this, [this] {
        if (const ShownPart* part = currentPart()) {
            Q_EMIT originRequested(part->origin, shownCell());
        }
    });
    connect(columnButton_, &QToolButton::clicked, this, [this] {
        showMenu(columnButton_->mapToGlobal(columnButton_->rect().bottomLeft()),
                 std::max(table_->currentIndex().column(), 0), table_->currentIndex());
    });

    QHeaderView* header = table_->horizontalHeader();
    connect(header, &QHeaderView::sortIndicatorChanged, this, &ValueBrowser::sortBy);
    connect(header, &QWidget::customContextMenuRequested, this, [this, header](QPoint at) {
        showMenu(header->mapToGlobal(at), header->logicalIndexAt(at), {});
    });
    connect(table_, &QWidget::customContextMenuRequested, this, [this](QPoint at) {
        const QModelIndex index = table_->currentIndex();
        showMenu(table_->viewport()->mapToGlobal(at), std::max(index.column(), 0), index);
    });
    connect(table_, &ValueTable::opened, this, &ValueBrowser::open);
    connect(table_, &ValueTable::backRequested, this, &ValueBrowser::goBack);
    connect(table_, &ValueTable::copyRequested, this, &ValueBrowser::copySelection);
    connect(table_->verticalScrollBar(), &QScrollBar::valueChanged, this,
            &ValueBrowser::readOnAtTheEnd);
    connect(&model_, &ValueModel::dataChanged, this, &ValueBrowser::showCurrentPart);
    connect(table_->selectionModel(), &QItemSelectionModel::currentChanged, this,
            &ValueBrowser::showCurrentPart);
    connect(table_->selectionModel(), &QItemSelectionModel::currentColumnChanged, this,
            &ValueBrowser::profileCurrentColumn);
    connect(&profileQuery_, &Query::failed, this,
            [this](const QString& reason) { profile_->setProfile({reason}); });
    connect(&profileQuery_, &Query::dropped, this, [this] { profile_->setProfile({}); });
}

void ValueBrowser::browse(ValueSource source) {
    outerViews_.clear();
    switchTo({{std::move(source)}});
}

void ValueBrowser::switchTo(View view) {
    request_ = std::move(view.request);
    arrival_ = view.place;
    const QSignalBlocker quiet(filter_);
    filter_->setText(toQt(request_.filter));
    invalidate();
}

void ValueBrowser::refresh() {
    model_.suspend();
    profileQuery_.cancel();
    if (!request_.source.fetch) {
        present({});
        return;
    }
    const std::vector<PageKey> pages =
        arrival_
            ? std::vector{PageKey(), PageKey::around(std::max(arrival_->row, 0), arrival_->column)}
            : model_.recentPages();
    ask([reader = reader_, request = request_,
         pages](Engine& engine) { return reader->open(engine, request, pages); },
        [this](ValueShape shape) { present(std::move(shape)); });
}

void ValueBrowser::readOnAtTheEnd(int position) {
    // Qt's own `fetchMore` will not do: views call it until there is no more.
    const std::optional<std::size_t> count = model_.shape().nextStreamRows;
    const bool isAtEnd = position > 0 && position == table_->verticalScrollBar()->maximum();
    if (isAtEnd && count && !isOutdated()) {
        request_.streamRows = *count;
        invalidate();
    }
}

void ValueBrowser::present(ValueShape shape) {
    request_.path.resize(std::min(request_.path.size(), shape.depth));
    outerViews_.resize(request_.path.size());
    const std::optional<Place> arrival = std::exchange(arrival_, {});
    const bool isNew = arrival || !std::ranges::equal(shape.columns, model_.shape().columns, {},
                                                      &ShownColumn::name, &ShownColumn::name);
    const bool isEditable = isAtTop() && request_.source.typedColumns;
    model_.setShape(std::move(shape), isEditable ? request_.source.typedColumns : std::nullopt);
    table_->setTabKeyNavigation(isEditable);
    presentControls();
    if (isNew) {
        table_->selectionModel()->clear();
        table_->scrollToTop();
        table_->fitColumns();
    }
    if (arrival && arrival->row >= 0) {
        table_->setCurrentIndex(model_.index(arrival->row, arrival->column));
        table_->scrollTo(table_->currentIndex(), QAbstractItemView::PositionAtCenter);
    }
    profileCurrentColumn();
}

void ValueBrowser::presentControls() {
    const ValueShape& shape = model_.shape();
    const bool hasRows = hasParts(shape.kind);
    QStringList titles{request_.source.title};
    for (const PartStep& step : request_.path) {
        titles << step.title;
    }
    title_->setText(titles.join(" › "));
    summary_->setText(hasRows ? summary() : "");
    summary_->setToolTip(shape.plan.isEmpty()
                             ? ""
                             : plainToolTip(tr("Rows are read as they are needed, by this plan:") +
                                            '\n' + shape.plan));
    whole_->setPlainText(shape.whole.text);
    whole_->setPlaceholderText(request_.source.fetch ? tr("(empty)") : tr("No value to show."));

    const bool hadFocus = table_->hasFocus() || whole_->hasFocus() || back_->hasFocus();
    back_->setVisible(!isAtTop());
    tools_->setVisible(hasRows);
    table_->setVisible(hasRows);
    whole_->setVisible(!hasRows);
    profile_->setVisible(hasRows && profileButton_->isChecked());
    setFocusProxy(hasRows ? static_cast<QWidget*>(table_) : whole_);
    if (hadFocus) {
        setFocus();
    }

    const QSignalBlocker quiet(table_->horizontalHeader());
    table_->horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    filterColumn_->clear();
    filterColumn_->addItem(tr("All columns"));
    for (int column = 0; column < model_.columnCount(); ++column) {
        const std::optional<Text> name = columnName(column);
        filterColumn_->addItem(toQt(*name));
        if (name == request_.filterColumn) {
            filterColumn_->setCurrentIndex(column + 1);
        }
        if (name == request_.sortColumn) {
            table_->horizontalHeader()->setSortIndicator(
                column, request_.descending ? Qt::DescendingOrder : Qt::AscendingOrder);
        }
    }
    showCurrentPart();
}

QString ValueBrowser::summary() const {
    const ValueShape& shape = model_.shape();
    const QString total = shownCount(shape.totalRows, document().locale());
    QString all = shape.totalRows == 1 ? tr("1 row") : tr("%1 rows").arg(total);
    if (shape.kind == Kind::Record) {
        all = shape.totalRows == 1 ? tr("1 field") : tr("%1 fields").arg(total);
    } else if (shape.hasMoreRows) {
        all = (shape.kind == Kind::Table ? tr("the first %1 rows") : tr("the first %1 items"))
                  .arg(total);
    } else if (shape.kind == Kind::List) {
        all = shape.totalRows == 1 ? tr("1 item") : tr("%1 items").arg(total);
    }
    const auto shown = static_cast<std::size_t>(shape.shownRows);
    return shown == shape.totalRows
               ? all
               : tr("%1 of %2").arg(shownCount(shown, document().locale()), all);
}

const ShownPart* ValueBrowser::currentPart() const {
    return table_->isHidden() ? &model_.shape().whole : model_.partAt(table_->currentIndex());
}

void ValueBrowser::showCurrentPart() {
    const ShownPart* part = currentPart();
    const bool isError = part && part->kind == Kind::Error;
    errorText_->setText(isError && !table_->isHidden() ? part->text : "");
    errorText_->setVisible(!errorText_->text().isEmpty());
    originButton_->setVisible(isError && shownCell() != CellId::None);
}

void ValueBrowser::profileCurrentColumn() {
    const int column = std::max(table_->currentIndex().column(), 0);
    const std::optional<Text> name = columnName(column);
    profileQuery_.cancel();
    profile_->setVisible(name && profileButton_->isChecked());
    if (profile_->isHidden() || isOutdated()) {
        return;
    }
    profile_->setProfile({tr("%1\nCounting…").arg(toQt(*name))});
    profileQuery_.run(
        [reader = reader_, column, name](Engine& engine) {
            const ColumnProfile& profile =
                reader->profile(engine, static_cast<std::size_t>(column));
            return ProfileView::describe(toQt(*name), profile, engine.locale());
        },
        [this](ShownProfile profile) { profile_->setProfile(std::move(profile)); });
}

void ValueBrowser::open(const QModelIndex& index) {
    const ShownPart* part = model_.partAt(index);
    if (!part || isOutdated()) {
        return;
    }
    if (part->kind == Kind::Error && request_.source.cell != CellId::None) {
        Q_EMIT originRequested(part->origin, shownCell());
        return;
    }
    const std::size_t row = model_.tableRow(index.row());
    const QString number = shownCount(row + 1, document().locale());
    const Text column = *columnName(index.column());
    QString title = tr("%1, row %2").arg(toQt(column), number);
    if (model_.shape().kind != Kind::Table) {
        const bool isField = model_.shape().kind == Kind::Record;
        title = isField ? index.siblingAtColumn(0).data().toString() : tr("item %1").arg(number);
    }
    outerViews_.push_back({request_, {index.row(), index.column()}});
    View inner{{request_.source, request_.path}};
    inner.request.path.push_back({row, column, title});
    switchTo(std::move(inner));
}

void ValueBrowser::goBack() {
    if (!isAtTop()) {
        View outer = std::move(outerViews_.back());
        outerViews_.pop_back();
        outer.request.source = request_.source;
        switchTo(std::move(outer));
    }
}

void ValueBrowser::sortBy(int column, Qt::SortOrder order) {
    request_.sortColumn = columnName(column);
    request_.descending = order == Qt::DescendingOrder;
    invalidate();
}

void ValueBrowser::copySelection() {
    std::vector<int> rows = table_->selectedRows();
    if (rows.empty() || isOutdated()) {
        return;
    }
    const bool withNames = rows.size() > 1 && std::ssize(rows) == model_.rowCount();
    std::erase_if(rows, [this](int row) { return row >= model_.shape().shownRows; });
    copyQuery_.run(
        [reader = reader_, rows = std::move(rows), columns = table_->selectedColumns(),
         withNames](Engine& engine) { return reader->copy(engine, rows, columns, withNames); },
        [](const QString& text) { QGuiApplication::clipboard()->setText(text); });
}

void ValueBrowser::showMenu(const QPoint& position, int column, const QModelIndex& index) {
    const std::optional<Text> name = columnName(column);
    if (!name) {
        return;
    }
    constexpr std::size_t longestTitle = 40;
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addSection(plainTitle(toQt(oneLine(*name, longestTitle))));
    menu->addAction(tr("Sort the View &Ascending"), this,
                    [this, column] { sortBy(column, Qt::AscendingOrder); });
    menu->addAction(tr("Sort the View &Descending"), this,
                    [this, column] { sortBy(column, Qt::DescendingOrder); });
    menu->addAction(tr("&Unsort the View"), this, [this] { sortBy(-1, Qt::AscendingOrder); })
        ->setEnabled(request_.sortColumn.has_value());
    menu->addAction(tr("C&opy"), this, &ValueBrowser::copySelection)
        ->setEnabled(table_->selectionModel()->hasSelection());
    if (!isOutdated()) {
        Q_EMIT menuRequested(*menu, column, index);
    }
    menu->popup(position);
}

std::optional<Text> ValueBrowser::columnName(int column) const {
    if (column < 0 || column >= model_.columnCount()) {
        return std::nullopt;
    }
    return toText(model_.shape().columns[static_cast<std::size_t>(column)].name);
}

} // namespace cascade::gui
