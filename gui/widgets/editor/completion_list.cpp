#include "widgets/editor/completion_list.h"

#include "document/strings.h"
#include "models/appearance/colors.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QScreen>

#include <algorithm>

namespace cascade::gui {
namespace {

constexpr int mostRowsShown = 8;
constexpr int widthInCharacters = 64;

} // namespace

CompletionList::CompletionList(QWidget* editor) : QTreeWidget(editor) {
    setWindowFlags(Qt::ToolTip);
    setAttribute(Qt::WA_ShowWithoutActivating);
    setFocusPolicy(Qt::NoFocus);
    setAccessibleName(tr("Completions"));
    setColumnCount(2);
    setHeaderHidden(true);
    setRootIsDecorated(false);
    setUniformRowHeights(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(this, &QTreeWidget::itemClicked, this, &CompletionList::pickCurrent);
}

void CompletionList::offer(Completions completions, const QRect& caret) {
    completions_ = std::move(completions);
    wasSteered_ = false;
    clear();
    if (completions_.candidates.empty()) {
        hide();
        return;
    }
    for (const auto& [label, insertion, source, detail] : completions_.candidates) {
        auto* item = new QTreeWidgetItem(
            this, {toQt(label), detail.empty() ? nameOf(source) : toQt(detail)});
        item->setForeground(1, colorsFor(palette()).muted);
    }
    setCurrentItem(topLevelItem(0));
    resizeColumnToContents(0);
    setColumnWidth(0, columnWidth(0) + fontMetrics().height());

    QRect place(
        caret.bottomLeft() + QPoint(0, 2),
        QSize(fontMetrics().averageCharWidth() * widthInCharacters,
              std::min(topLevelItemCount(), mostRowsShown) * sizeHintForRow(0) + 2 * frameWidth()));
    const QRect room = parentWidget()->screen()->availableGeometry();
    if (place.bottom() > room.bottom()) {
        place.moveBottom(caret.top() - 2);
    }
    place.moveRight(std::min(place.right(), room.right()));
    setGeometry(place);
    show();
}

void CompletionList::narrow(const QString& typed) {
    const QList<QTreeWidgetItem*> matches = findItems(typed, Qt::MatchStartsWith);
    if (!matches.empty()) {
        setCurrentItem(matches.front());
    }
}

bool CompletionList::wants(const QKeyEvent& event) const {
    switch (event.key()) {
    case Qt::Key_Up:
    case Qt::Key_Down:
    case Qt::Key_PageUp:
    case Qt::Key_PageDown:
    case Qt::Key_Tab:
    case Qt::Key_Escape:
        return isVisible();
    case Qt::Key_Return:
    case Qt::Key_Enter:
        return isVisible() && wasSteered_;
    default:
        return false;
    }
}

void CompletionList::press(const QKeyEvent& event) {
    const auto steer = [this](CursorAction action) {
        wasSteered_ = true;
        setCurrentIndex(moveCursor(action, {}));
    };
    switch (event.key()) {
    case Qt::Key_Up:
        return steer(MoveUp);
    case Qt::Key_Down:
        return steer(MoveDown);
    case Qt::Key_PageUp:
        return steer(MovePageUp);
    case Qt::Key_PageDown:
        return steer(MovePageDown);
    case Qt::Key_Escape:
        return hide();
    default:
        return pickCurrent();
    }
}

void CompletionList::pickCurrent() {
    hide();
    const Completion chosen = completions_.candidates.at(currentIndex().row());
    Q_EMIT picked(chosen);
}

QString CompletionList::nameOf(Completion::Source source) {
    switch (source) {
    case Completion::Source::Local:
        return tr("local name");
    case Completion::Source::Column:
        return tr("column");
    case Completion::Source::Cell:
        return tr("cell");
    case Completion::Source::Sheet:
        return tr("sheet");
    case Completion::Source::Function:
        return tr("function");
    case Completion::Source::Constant:
        return tr("constant");
    case Completion::Source::Keyword:
        break;
    }
    return tr("keyword");
}

} // namespace cascade::gui
