#pragma once

#include "document/cell_edits.h"
#include "models/cells/cell_list_model.h"
#include "models/cells/formula_line.h"

#include <QCache>

namespace cascade::gui {

/// The cells of the document's current sheet, and a last row that is ready for a new one.
class SheetModel : public CellListModel {
    Q_OBJECT

public:
    enum Column : std::uint8_t {
        NameColumn,
        LanguageColumn,
        FormulaColumn,
        ValueColumn,
        TypeColumn,
        NoteColumn,
        ColumnCount,
    };

    /// What takes a parser to find out, so it is kept for the rows that were shown lately.
    struct Look {
        FormulaLine formula;
        bool isInput = false;
        bool isBlank = false;
    };

    explicit SheetModel(WorkbookDocument& document, QObject* parent = nullptr);

    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    QVariant data(const QModelIndex& index, int role = Qt::DisplayRole) const override;
    /// Takes text as it was typed. The Language column takes a CellKind.
    bool setData(const QModelIndex& index, const QVariant& value, int role = Qt::EditRole) override;

    WorkbookDocument& document() const { return document_; }
    /// Null for the last row.
    const Cell* cellIn(int row) const;
    /// Valid until the next call.
    const Look& lookOf(CellId cell) const;
    /// Whether rows are being replaced, so that a view's current row means nothing.
    bool isRearranging() const { return isRearranging_; }

Q_SIGNALS:
    void rearranged();

private:
    void followSheet();
    QString shownText(CellId id, int column) const;
    QString valueText(CellId id) const;
    QString typedValue(CellId id) const;
    QString toolTip(CellId id, int column) const;
    QString description(CellId id) const;
    static QString invitation(int column);

    WorkbookDocument& document_;
    CellEdits edits_;
    mutable QCache<std::uint32_t, Look> looks_;
    bool isRearranging_ = false;
};

} // namespace cascade::gui
