#pragma once

#include "core/values/origin.h"
#include "editing/query_steps.h"

#include <QObject>

class QMenu;

namespace cascade::gui {

class FormDialog;
class ValueBrowser;
class Workbench;

/// The items of a column's menu that add a step to the M query whose table is browsed.
class QueryStepMenu final : public QObject {
    Q_OBJECT

public:
    /// The browser owns it.
    QueryStepMenu(Workbench& window, ValueBrowser& browser);

private:
    struct Target {
        CellId cell = CellId::None;
        Text column;
    };

    void addToMenu(QMenu& menu, int column, const QModelIndex& index);
    /// Throws EditRefused.
    void addStep(const Target& target, const QueryStep& step);
    FormDialog& makeDialog(const QString& title, const Target& target);

    void askForFilter(const Target& target, std::optional<Kind> kind, const QString& example);
    void askForName(const Target& target);
    void askForType(const Target& target);
    void askForGrouping(const Target& target);

    Workbench& window_;
    ValueBrowser& browser_;
};

} // namespace cascade::gui
