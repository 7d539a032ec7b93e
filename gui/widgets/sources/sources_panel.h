#pragma once

#include "widgets/sources/source_mender.h"
#include "widgets/workbench/panel.h"

class QToolButton;

namespace cascade::gui {

class OutlineView;

/// What the queries read, whether it is found, and the means to say where it is.
class SourcesPanel final : public Panel {
    Q_OBJECT

public:
    explicit SourcesPanel(Workbench& window);

private:
    void refresh() override;
    void showSources(std::vector<Source> sources);
    void enableButtons();
    /// Empty if no row is current. A copy, because a dialog lets the list change.
    std::optional<Source> chosen() const;
    void locate();

    SourceMender mender_;
    std::vector<Source> sources_;
    OutlineView* list_;
    QToolButton* locate_;
    QToolButton* search_;
    QToolButton* allow_;
    QToolButton* forget_;
};

} // namespace cascade::gui
