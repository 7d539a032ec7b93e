#pragma once

#include "models/values/value_model.h"
#include "widgets/workbench/panel.h"

class QBoxLayout;
class QComboBox;
class QLabel;
class QLineEdit;
class QMenu;
class QPlainTextEdit;
class QToolButton;

namespace cascade::gui {

class ProfileView;
class ValueTable;

/// Shows any value, and lets one sort, filter and profile its rows and go into its parts. None of
/// that changes the value.
class ValueBrowser : public Panel {
    Q_OBJECT

public:
    explicit ValueBrowser(WorkbookDocument& document);

    /// Starts afresh at the top of the value, unsorted and unfiltered.
    void browse(ValueSource source);

    ValueModel& model() { return model_; }
    ValueTable& table() const { return *table_; }
    /// The cell of the source that is on show, which the last to be browsed may not be yet.
    CellId shownCell() const { return model_.shape().cell; }
    /// Whether the rows are those of the source itself, and not of a part of it.
    bool isAtTop() const { return request_.path.empty(); }

Q_SIGNALS:
    void originRequested(const Origin& origin, CellId holder);
    /// Others may add to the menu of a column, and of the cell in it if `index` is valid.
    void menuRequested(QMenu& menu, int column, const QModelIndex& index);

protected:
    void refresh() override;
    /// Keeps the place and the view, for a source that stands for the same thing.
    void updateSource(ValueSource source) { request_.source = std::move(source); }

private:
    struct Place {
        int row = -1; ///< No cell is current.
        int column = 0;
    };

    struct View {
        ViewRequest request;
        Place place;
    };

    void layOut();
    void connectControls();
    /// Asks for more rows of a stream when the view is scrolled to the last that was read.
    void readOnAtTheEnd(int position);
    void present(ValueShape shape);
    void presentControls();
    QString summary() const;
    void showCurrentPart();
    void profileCurrentColumn();

    void switchTo(View view);
    void open(const QModelIndex& index);
    void goBack();
    void sortBy(int column, Qt::SortOrder order);
    void copySelection();
    void showMenu(const QPoint& position, int column, const QModelIndex& index);
    std::optional<Text> columnName(int column) const;
    const ShownPart* currentPart() const;

    std::shared_ptr<ValueReader> reader_;
    ViewRequest request_;
    std::vector<View> outerViews_; ///< One for each step of the path, to go back to.
    std::optional<Place> arrival_; ///< Set until a new view has come.
    ValueModel model_;
    Query profileQuery_;
    Query copyQuery_;

    QToolButton* back_;
    QLabel* title_;
    QLabel* summary_;
    QLineEdit* filter_;
    QComboBox* filterColumn_;
    QToolButton* columnButton_;
    QToolButton* profileButton_;
    QWidget* tools_ = nullptr;
    ValueTable* table_;
    QPlainTextEdit* whole_;
    QLabel* errorText_;
    QToolButton* originButton_;
    ProfileView* profile_;
};

} // namespace cascade::gui
