#pragma once

#include "document/workbook_document.h"
#include "widgets/window/main_window.h"

#include <QTemporaryDir>

#include <functional>

namespace cascade::gui::testing {

/// A main window on the screen, in en-US, with settings and a folder of its own. Every item model
/// in it runs under QAbstractItemModelTester.
class Desktop {
public:
    Desktop();
    /// From the lines under `Main:` of a file, without their indentation. It is calculated.
    explicit Desktop(const QString& cells);

    WorkbookDocument& document() { return document_; }
    MainWindow& window() { return *window_; }

    /// Waits until the worker has nothing to do and all its answers have arrived.
    void settle();
    /// Each settles afterwards.
    bool open(const QString& path);
    void select(const QString& cell);
    void trigger(const QString& command);
    void setLocale(const char* tag);

    /// Has `use` work the next modal dialog or popup menu once it shows. It must close it.
    void onDialog(std::function<void(QWidget& dialog)> use);

    /// The widget or action with this object name. Throws if there is none.
    template <typename Child>
    Child& find(const QString& name = {}) {
        return find<Child>(*window_, name);
    }
    template <typename Child>
    static Child& find(const QObject& parent, const QString& name = {}) {
        if (auto* child = parent.findChild<Child*>(name)) {
            return *child;
        }
        throw std::runtime_error("There is no widget or action '" + name.toStdString() + "'.");
    }

    CellId id(const QString& cell) const;
    /// The value as the grid shows it.
    QString value(const QString& cell) const { return document_.shownValue(id(cell)); }
    /// The formula as it is stored.
    QString source(const QString& cell) const;

    QString path(const QString& name) const { return folder_.filePath(name); }
    /// Makes a file in the folder, and returns its path.
    QString write(const QString& name, const QByteArray& bytes) const;

private:
    QTemporaryDir folder_;
    WorkbookDocument document_;
    std::unique_ptr<MainWindow> window_;
};

} // namespace cascade::gui::testing
