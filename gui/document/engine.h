#pragma once

#include "core/runtime/function_ref.h"
#include "debug/change_log.h"
#include "document/news.h"

#include <map>
#include <memory>
#include <optional>
#include <set>

namespace cascade::gui {

/// Calculates a copy of the window's contents, which is given the same edits. It belongs to the
/// worker thread, but for reading its `news`.
class Engine final : private CalculationListener {
public:
    Engine(WorkbookOptions options, std::shared_ptr<const Culture> locale);

    Calculator& calculator() { return *calculator_; }
    const Contents& contents() const { return contents_; }
    News& news() { return news_; }
    const CancelFlag& cancel() const { return *options_.cancel; }
    const Culture& locale() const { return *locale_; }
    /// What the last recalculation that had anything to do did, and why.
    const ChangeLog& lastChanges() const { return *changes_; }

    /// Comes before all else.
    void load(Contents contents);
    /// Repeats edits from the journal of the window's Workbook.
    void apply(Edits edits);
    void setFiles(std::shared_ptr<const FileSystem> files);
    void setLocale(std::shared_ptr<const Culture> locale);
    /// Cells stay pending if it is cancelled, or if memory runs out between them.
    void recalculate();
    /// Makes errors of the cells that a cancelled recalculation was running, and of each further
    /// one that takes more than a moment.
    void giveUp(const std::string& why);

    /// Looks at one cell that has run, for a result that depends on an order which Excel does not
    /// promise. Its warnings come as news. Returns whether there are further cells.
    bool checkNextOrder();

private:
    void planned(std::span<const NodeId> cells) override;
    void ran(const Run& run) override;
    void spared(CellId cell) override;

    void calculateWith(FunctionRef<void()> work);
    void renewOrderCheck(CellId cell);
    CellStatus describe(CellId cell);
    void report(CellId cell, News::Event event);

    WorkbookOptions options_;
    std::shared_ptr<const Culture> locale_;
    Contents contents_;
    std::optional<Calculator> calculator_;
    std::optional<ChangeLog> changes_;
    bool checksOrders_ = false;
    std::set<CellId> uncheckedOrders_; ///< Cells that have run since `checkNextOrder` saw them.
    std::map<CellId, std::vector<Problem>> orderWarnings_;
    News news_;
};

} // namespace cascade::gui
