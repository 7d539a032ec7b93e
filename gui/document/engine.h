#pragma once

#include "core/runtime/function_ref.h"
#include "debug/change_log.h"
#include "document/cell_status.h"
#include "workbook/workbook.h"

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>

namespace cascade::gui {

/// What calculation has done since the GUI thread last asked.
struct News {
    struct Item {
        enum class Event : std::uint8_t { Planned, Spared, Ran, Redescribed };

        CellId cell = CellId::None;
        Event event = Event::Planned;
        std::unique_ptr<CellStatus> status; ///< For the last two events.
    };

    std::vector<Item> items; ///< In the order in which they happened.
    std::vector<std::string> traces;
};

/// The workbook that calculates. It belongs to the worker thread, but for `takeNews`.
class Engine final : private CalculationListener {
public:
    Engine(WorkbookOptions options, std::shared_ptr<const Culture> locale);

    Workbook& workbook() { return *workbook_; }
    Calculator& calculator() { return workbook_->calculator(); }
    const Contents& contents() const { return workbook_->contents(); }
    const CancelFlag& cancel() const { return *options_.cancel; }
    const Culture& locale() const { return *locale_; }
    /// What the last recalculation that had anything to do did, and why.
    const ChangeLog& lastChanges() const { return *changes_; }

    /// Comes before all else.
    void load(Contents contents);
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

    News takeNews();

private:
    void planned(std::span<const NodeId> cells) override;
    void ran(const Run& run) override;
    void spared(CellId cell) override;

    void calculateWith(FunctionRef<void()> work);
    std::unique_ptr<CellStatus> describe(CellId cell);
    void report(News::Item item);

    WorkbookOptions options_;
    std::shared_ptr<const Culture> locale_;
    std::optional<Workbook> workbook_;
    std::optional<ChangeLog> changes_;
    std::set<CellId> uncheckedOrders_; ///< Cells that have run since `checkNextOrder` saw them.
    std::map<CellId, std::vector<Problem>> orderWarnings_;
    std::mutex newsMutex_;
    News news_;
};

} // namespace cascade::gui
