#pragma once

#include "calculation/cell_nodes.h"
#include "core/runtime/function_ref.h"
#include "document/cell_status.h"

#include <atomic>
#include <deque>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

namespace cascade::gui {

/// What calculation has done since the GUI thread last asked. The worker writes, and that reads.
///
/// Any cell may turn out to be endless, so each item must be readable as soon as it is written. A
/// lock for each would cost a third of a quick cell's run. So items are written into pages, and
/// only the start of a page takes the lock.
class News {
public:
    enum class Event : std::uint8_t {
        Planned,
        Spared,
        RanToScalar, ///< It has a new scalar of the same type, and nothing else to show.
        Ran,
        Redescribed,
    };

    /// These are for the worker alone.
    void addPlanned(std::span<const NodeId> cells);
    void add(CellId cell, Event event, const Value& scalar = {}) {
        makeRoom();
        open_->items.emplace_back(cell, event, scalar);
        open_->written.store(pageSize - --room_, std::memory_order_release);
    }
    /// For the last two events.
    void add(CellId cell, Event event, CellStatus status);

    /// From any thread.
    void addTrace(const std::string& text);

    /// Gives each new item to `read`, in order. Only the last two events have a status.
    void take(FunctionRef<void(CellId, Event, const Value& scalar, CellStatus* status)> read);
    std::vector<std::string> takeTraces();

private:
    static constexpr std::size_t pageSize = 2'048;

    struct Item {
        CellId cell = CellId::None;
        Event event = Event::Spared;
        Value scalar;
    };

    struct Page {
        std::vector<NodeId> planned; ///< They come before the items.
        std::vector<Item> items;     ///< The writer's. It never outgrows its first memory.
        const Item* first = nullptr; ///< How the reader gets at the items.
        std::atomic<std::size_t> written = 0;
        std::size_t taken = 0;
    };

    void makeRoom() {
        if (room_ == 0) [[unlikely]] {
            startPage({});
        }
    }
    void startPage(std::span<const NodeId> planned);
    CellStatus takeStatus();

    Page* open_ = nullptr; ///< The last page, which the reader never removes.
    std::size_t room_ = 0; ///< For items on that page.
    std::mutex mutex_;     ///< For the rest.
    std::deque<std::unique_ptr<Page>> pages_;
    std::deque<CellStatus> statuses_; ///< In the order of their items.
    std::vector<std::string> traces_;
};

} // namespace cascade::gui
