#include "widgets/import_dialog/import_dialog.h"

#include "calculation/evaluate.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/appearance/colors.h"
#include "storage/disk_file_system.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/theme.h"
#include "widgets/import_dialog/choice_form.h"
#include "widgets/values/value_browser.h"
#include "workbook/languages.h"

#include <QDialogButtonBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QTabWidget>

#include <algorithm>

namespace cascade::gui {
namespace {

/// The query's result. It may read the one file, which the workbook is not allowed to yet.
Outcome preview(Engine& engine, const Text& query, const std::filesystem::path& file,
                const std::filesystem::path& home) {
    const auto files = std::make_shared<DiskFileSystem>(home);
    files->allow(file);
    Environment environment = *engine.calculator().environment();
    environment.files = files;
    const auto context = make<Context>(std::make_shared<Environment>(std::move(environment)),
                                       engine.calculator().makeContext()->moment());
    const Evaluation evaluation = evaluate(engine.calculator(), {&mLanguage(), query},
                                           {engine.contents().sheets().front().id}, *context);
    if (!evaluation.diagnostics.empty()) {
        throw EditRefused(evaluation.diagnostics.front().message);
    }
    return evaluation.outcome;
}

} // namespace

ImportDialog::ImportDialog(WorkbookDocument& document, const QString& path, QWidget* parent)
    : QDialog(parent), document_(document), file_(toPath(QFileInfo(path).absoluteFilePath())),
      planning_(document, Query::OnEdit::Repeat), name_(makeLineEdit("name", tr("Cell name"))),
      message_(makeLabel("importMessage")), choices_(new ChoiceForm),
      preview_(new ValueBrowser(document)), query_(new QPlainTextEdit) {
    setObjectName("importDialog");
    setWindowTitle(tr("Import %1").arg(QFileInfo(path).fileName()));
    name_->setText(toQt(importedCellName(document.contents(), document.currentSheet(), file_)));
    layOut();
    connect(choices_, &ChoiceForm::changed, this, &ImportDialog::plan);
    connect(&planning_, &Query::failed, this, [this](const QString& reason) {
        say(reason, true);
        preview_->browse({});
        query_->clear();
    });
    connect(&planning_, &Query::dropped, this, &QDialog::reject);
    choices_->present({}, document.locale());
    plan();
}

void ImportDialog::layOut() {
    query_->setObjectName("importQuery");
    query_->setAccessibleName(tr("The query"));
    query_->setFont(formulaFont());
    query_->setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard);
    message_->setMargin(6);
    auto* tabs = new QTabWidget;
    tabs->addTab(preview_, tr("&Preview"));
    tabs->addTab(query_, tr("&Query"));
    choices_->setFixedWidth(46 * fontMetrics().averageCharWidth());
    QDialogButtonBox* buttons = makeDialogButtons(this);
    import_ = buttons->button(QDialogButtonBox::Ok);
    import_->setText(tr("Import"));
    QLabel* nameLabel = makeLabel("nameLabel", tr("Into a new &cell named:"));
    nameLabel->setWordWrap(false);
    nameLabel->setBuddy(name_);

    auto* column = new QVBoxLayout(this);
    column->addWidget(message_);
    column->addLayout(makeRow({choices_, tabs}, tabs), 1);
    column->addLayout(makeRow({nameLabel, name_, buttons}, buttons));
    resize(150 * fontMetrics().averageCharWidth(), 32 * fontMetrics().height());
}

void ImportDialog::accept() {
    const Text name = toText(name_->text().trimmed());
    const SheetId sheet = document_.currentSheet();
    if (name.empty() || document_.contents().find(sheet, name)) {
        say(tr("Choose a name that no cell of this sheet has."), true);
        name_->setFocus();
        return;
    }
    if (!plan_) {
        return;
    }
    document_.files().allow(file_);
    if (document_.change(tr("Import"),
                         {edit::InsertCell{sheet, {name, Formula{&mLanguage(), plan_->query}}}})) {
        document_.setCurrentCell(*document_.contents().find(sheet, name));
        QDialog::accept();
    }
}

void ImportDialog::plan() {
    plan_.reset();
    import_->setEnabled(false);
    say(tr("Reading the file…"), false);
    planning_.run(
        [request = ImportRequest{file_, document_.files().home(), choices_->choices(),
                                 document_.sharedLocale()}](Engine& engine) {
            ImportRequest cancellable = request;
            cancellable.cancel = engine.calculator().options().cancel;
            return planImport(cancellable);
        },
        [this](ImportPlan plan) { present(std::move(plan)); });
}

void ImportDialog::present(ImportPlan plan) {
    QStringList doubts;
    if (std::ranges::any_of(plan.assumptions, [](const Assumption& assumption) {
            return assumption.topic != Assumption::Topic::Remark;
        })) {
        doubts << tr("Please check the choices in bold.");
    }
    for (const Assumption& assumption : plan.assumptions) {
        doubts << toQt(assumption.message);
    }
    say(doubts.isEmpty() ? tr("The types were decided on all rows, and nothing is in doubt.")
                         : doubts.join('\n'),
        !doubts.isEmpty());
    choices_->present(plan, document_.locale());
    query_->setPlainText(toQt(plan.query));
    // The browser asks again whenever its view changes, and the file is read only once.
    const auto fetch = [query = Text(plan.query), file = file_, home = document_.files().home(),
                        kept = document_.makeOnWorker<std::optional<Outcome>>()](Engine& engine) {
        return *kept ? **kept : kept->emplace(preview(engine, query, file, home));
    };
    preview_->browse({toQt(file_.filename().string()), fetch});
    plan_ = std::move(plan);
    import_->setEnabled(true);
}

void ImportDialog::say(const QString& text, bool needsAttention) {
    QPalette marked = palette();
    marked.setColor(QPalette::Window, colorsFor(palette()).warningFill);
    message_->setPalette(marked);
    message_->setAutoFillBackground(needsAttention);
    message_->setText(text);
}

} // namespace cascade::gui
