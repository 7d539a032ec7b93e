#pragma once

#include "widgets/charts/chart_drawing.h"
#include "widgets/workbench/panel.h"

#include <optional>

class QChartView;
class QComboBox;
class QLabel;
class QToolButton;

namespace cascade::gui {

/// The chart of the current cell's table. Until the cell has one, it suggests one.
class ChartPanel final : public Panel {
    Q_OBJECT

public:
    explicit ChartPanel(WorkbookDocument& document);

    /// Asks for a file, and writes the chart to it as PNG.
    void exportPicture();

private:
    struct Answer {
        CellId cell = CellId::None;
        Chart chart;
        bool isSaved = false;
        std::vector<Text> columns;
        std::vector<Text> numericColumns;
        std::optional<ChartData> data;
        QString note; ///< What the chart leaves out, or why there is none.
    };

    static Answer read(Engine& engine, CellId cell);
    static QString caveatsOf(const ChartData& data, const Culture& locale);

    void refresh() override;
    void changeEvent(QEvent* event) override;
    void presentControls();
    void redraw();
    ChartPicture picture() const;
    void store(const std::optional<Chart>& chart);

    Answer shown_;
    QComboBox* style_;
    QComboBox* x_;
    QToolButton* y_;
    QToolButton* keep_;
    QToolButton* export_;
    QWidget* tools_;
    QChartView* view_;
    QLabel* note_;
};

} // namespace cascade::gui
