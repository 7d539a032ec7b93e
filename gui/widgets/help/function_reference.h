#pragma once

#include <QWidget>

class QComboBox;
class QLineEdit;
class QListWidget;
class QTextBrowser;

namespace cascade {
class Language;
struct LibraryEntry;
} // namespace cascade

namespace cascade::gui {

class WorkbookDocument;

/// Both libraries, searched by name, family and description, in the person's separators.
class FunctionReference : public QWidget {
    Q_OBJECT

public:
    explicit FunctionReference(WorkbookDocument& document);

    void lookUp(const Language& language, const QString& words);

Q_SIGNALS:
    void insertionRequested(const QString& text);

protected:
    void showEvent(QShowEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    const Language& language() const;
    const LibraryEntry* currentEntry() const;
    QString typed(std::string_view formula) const;
    void search();
    void describe();
    void insert();

    WorkbookDocument& document_;
    QLineEdit* words_;
    QComboBox* language_;
    QListWidget* names_;
    QTextBrowser* page_;
};

} // namespace cascade::gui
