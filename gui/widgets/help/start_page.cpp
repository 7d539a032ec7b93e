#include "widgets/help/start_page.h"

#include "document/strings.h"
#include "widgets/controls/dialogs.h"
#include "widgets/files/known_files.h"

#include <QApplication>
#include <QCommandLinkButton>
#include <QFileInfo>
#include <QGridLayout>

namespace cascade::gui {
namespace {

QLabel* heading(const QString& text, double scale) {
    QLabel* label = plainLabel(text);
    QFont font = label->font();
    font.setPointSizeF(font.pointSizeF() * scale);
    font.setBold(true);
    label->setFont(font);
    return label;
}

QCommandLinkButton* addLink(QLayout& layout, const QString& name, const QString& title,
                            const QString& description) {
    auto* link = new QCommandLinkButton(plainTitle(title), description);
    link->setObjectName(name);
    link->setIcon({});
    link->setIconSize({0, 0});
    link->setAutoDefault(true);
    link->setCursor(Qt::PointingHandCursor);
    layout.addWidget(link);
    return link;
}

} // namespace

StartPage::StartPage() : recent_(new QWidget) {
    setObjectName("startPage");
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    const int line = fontMetrics().height();
    auto* icon = new QLabel;
    icon->setPixmap(QApplication::windowIcon().pixmap(4 * line));
    auto* banner = new QGridLayout;
    banner->setVerticalSpacing(0);
    banner->addWidget(icon, 0, 0, 2, 1);
    banner->addWidget(heading("Cascade", 2.4), 0, 1);
    banner->addWidget(plainLabel(tr("Named cells in Power Fx and Power Query M. Change one, and "
                                    "all that depends on it follows.")),
                      1, 1);
    banner->setColumnStretch(1, 1);

    auto* layout = new QGridLayout(this);
    layout->setSpacing(line);
    layout->addLayout(banner, 1, 1, 1, 2);
    layout->addLayout(ownWork(), 2, 1);
    layout->addLayout(sampleList(), 2, 2);
    layout->setRowStretch(0, 1);
    layout->setRowStretch(3, 2);
    int column = 0;
    for (const int stretch : {1, 2, 3, 1}) {
        layout->setColumnStretch(column++, stretch);
    }
}

QVBoxLayout* StartPage::ownWork() {
    auto* column = new QVBoxLayout;
    column->setSpacing(2);
    column->addWidget(heading(tr("Start"), 1.2));
    auto* blank = addLink(*column, "startNew", tr("New workbook"), tr("One empty sheet"));
    connect(blank, &QPushButton::clicked, this, &StartPage::newRequested);
    connect(addLink(*column, "startOpen", tr("Open…"),
                    tr("A workbook, or your own Excel or Power BI file")),
            &QPushButton::clicked, this, &StartPage::browseRequested);
    (new QVBoxLayout(recent_))->setContentsMargins({});
    recent_->layout()->setSpacing(2);
    column->addWidget(recent_);
    column->addStretch();
    setFocusProxy(blank);
    return column;
}

QVBoxLayout* StartPage::sampleList() {
    auto* column = new QVBoxLayout;
    column->setSpacing(2);
    column->addWidget(heading(tr("Samples"), 1.2));
    for (const Sample& sample : samples()) {
        QString title = QFileInfo(sample.fileName).completeBaseName();
        title.replace(0, 1, title.left(1).toUpper());
        connect(addLink(*column, sample.fileName, title, sample.description), &QPushButton::clicked,
                this, [this, sample] { Q_EMIT openRequested(copyOfSample(sample.fileName)); });
    }
    column->addStretch();
    return column;
}

void StartPage::showEvent(QShowEvent* /*event*/) {
    constexpr qsizetype mostShown = 4;
    qDeleteAll(recent_->findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
    const QStringList paths = recentFiles().mid(0, mostShown);
    if (!paths.empty()) {
        recent_->layout()->addWidget(heading(tr("Recent"), 1.2));
    }
    for (const QString& path : paths) {
        const QFileInfo file(path);
        const QString folder =
            fontMetrics().elidedText(file.path(), Qt::ElideMiddle, 16 * fontMetrics().height());
        connect(
            addLink(*recent_->layout(), path, file.fileName(), folder), &QPushButton::clicked, this,
            [this, path] { Q_EMIT openRequested(path); }, Qt::QueuedConnection);
    }
}

} // namespace cascade::gui
