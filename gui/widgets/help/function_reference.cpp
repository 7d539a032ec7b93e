#include "widgets/help/function_reference.h"

#include "core/language/authoring.h"
#include "core/text/unicode.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/editor/advice.h"
#include "widgets/controls/theme.h"
#include "workbook/languages.h"

#include <QComboBox>
#include <QCoreApplication>
#include <QGridLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QListWidget>
#include <QTextBrowser>

#include <algorithm>
#include <map>

namespace cascade::gui {
namespace {

enum class Match : std::uint8_t { Name, NameStart, NamePart, Description, None };

Match matchOf(const LibraryEntry& entry, const QString& words) {
    const QString name = toQt(entry.name);
    if (const qsizetype at = name.indexOf(words, 0, Qt::CaseInsensitive); at >= 0) {
        return at > 0                        ? Match::NamePart
               : name.size() == words.size() ? Match::Name
                                             : Match::NameStart;
    }
    const QString all = name + ' ' + toQt(entry.family) + ' ' + toQt(entry.description);
    const auto occurs = [&all](const QString& word) {
        return all.contains(word, Qt::CaseInsensitive);
    };
    return std::ranges::all_of(words.split(' '), occurs) ? Match::Description : Match::None;
}

QString codeParagraph(const QString& code) {
    return QString("<p style='font-family:\"%1\"; white-space:pre-wrap'>%2</p>")
        .arg(formulaFont().family(), code.toHtmlEscaped());
}

} // namespace

FunctionReference::FunctionReference(WorkbookDocument& document)
    : document_(document), words_(new QLineEdit), language_(new QComboBox), names_(new QListWidget),
      page_(new QTextBrowser) {
    words_->setObjectName("functionSearch");
    words_->setPlaceholderText(tr("Search by name or purpose"));
    words_->setAccessibleName(words_->placeholderText());
    words_->setClearButtonEnabled(true);
    words_->installEventFilter(this);
    language_->setAccessibleName(tr("Language"));
    for (const Language* each : allLanguages()) {
        language_->addItem(toQt(each->name()));
    }
    names_->setObjectName("functionNames");
    names_->setAccessibleName(tr("Functions"));
    names_->setToolTip(tr("A double click or Enter puts the function into the formula"));
    names_->setUniformItemSizes(true);
    page_->setObjectName("functionPage");
    page_->setAccessibleName(tr("Description"));

    auto* layout = new QGridLayout(this);
    layout->setContentsMargins(4, 4, 4, 4);
    layout->addWidget(words_, 0, 0);
    layout->addWidget(language_, 0, 1);
    layout->addWidget(names_, 1, 0, 1, 2);
    layout->addWidget(page_, 2, 0, 1, 2);
    setFocusProxy(words_);

    connect(words_, &QLineEdit::textChanged, this, &FunctionReference::search);
    connect(words_, &QLineEdit::returnPressed, this, &FunctionReference::insert);
    connect(language_, &QComboBox::currentIndexChanged, this, &FunctionReference::search);
    connect(names_, &QListWidget::currentRowChanged, this, &FunctionReference::describe);
    connect(names_, &QListWidget::itemActivated, this, &FunctionReference::insert);
    connect(&document, &WorkbookDocument::localeChanged, this, &FunctionReference::describe);
}

void FunctionReference::lookUp(const Language& language, const QString& words) {
    language_->setCurrentText(toQt(language.name()));
    words_->setText(words);
    words_->selectAll();
}

void FunctionReference::showEvent(QShowEvent* /*event*/) {
    if (names_->count() == 0) {
        search();
    }
}

bool FunctionReference::eventFilter(QObject* /*watched*/, QEvent* event) {
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    return (key == Qt::Key_Up || key == Qt::Key_Down) && QCoreApplication::sendEvent(names_, event);
}

const Language& FunctionReference::language() const {
    return *allLanguages()[language_->currentIndex()];
}

const LibraryEntry* FunctionReference::currentEntry() const {
    const QListWidgetItem* item = names_->currentItem();
    return item ? &language().authoring().library().at(item->data(Qt::UserRole).toInt()) : nullptr;
}

QString FunctionReference::typed(std::string_view formula) const {
    return toQt(Formula{&language(), toUtf16(formula)}.shownIn(document_.dialect()));
}

void FunctionReference::search() {
    const std::vector<LibraryEntry>& library = language().authoring().library();
    const QString words = words_->text().simplified();
    std::multimap<Match, int> ranked;
    for (int index = 0; index < std::ssize(library); ++index) {
        ranked.emplace(matchOf(library[index], words), index);
    }
    ranked.erase(Match::None);
    names_->setCurrentItem(nullptr);
    names_->clear();
    for (const auto& [match, index] : ranked) {
        (new QListWidgetItem(toQt(library[index].name), names_))->setData(Qt::UserRole, index);
    }
    names_->setCurrentRow(0);
    describe();
}

void FunctionReference::describe() {
    const LibraryEntry* entry = currentEntry();
    if (!entry) {
        page_->setPlainText(tr("No function matches."));
        return;
    }
    const QString family = entry->isExtension ? tr("%1 · only in Cascade").arg(toQt(entry->family))
                                              : toQt(entry->family);
    QString html = "<p><b>" + toQt(entry->name).toHtmlEscaped() + "</b> · " +
                   family.toHtmlEscaped() +
                   codeParagraph(signatureOf(*entry, language(), document_.dialect())) + "<p>" +
                   toQt(entry->description).toHtmlEscaped();
    if (!entry->example.empty()) {
        html += "<p><b>" + tr("Example") + "</b>" + codeParagraph(typed(entry->example));
    }
    if (!entry->exampleResult.empty()) {
        html += codeParagraph("→ " + typed(entry->exampleResult));
    }
    page_->setHtml(html);
}

void FunctionReference::insert() {
    if (const LibraryEntry* entry = currentEntry()) {
        Q_EMIT insertionRequested(toQt(entry->name) + (entry->isFunction ? "(" : ""));
    }
}

} // namespace cascade::gui
