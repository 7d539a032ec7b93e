#include "document/news.h"

namespace cascade::gui {

void News::addPlanned(std::span<const NodeId> cells) {
    startPage(cells);
}

void News::add(CellId cell, Event event, CellStatus status) {
    // Whatever can fail comes first, so that no status is left without its item.
    makeRoom();
    {
        const std::scoped_lock lock(mutex_);
        statuses_.push_back(std::move(status));
    }
    add(cell, event);
}

void News::addTrace(const std::string& text) {
    // A formula can trace faster than anyone reads.
    constexpr std::size_t mostTracesAtOnce = 1'000;
    const std::scoped_lock lock(mutex_);
    if (traces_.size() < mostTracesAtOnce) {
        traces_.push_back(text);
    }
}

void News::take(FunctionRef<void(CellId, Event, const Value&, CellStatus*)> read) {
    // Pages that are started meanwhile wait for the next call, or a busy worker would never let go.
    std::vector<Page*> pages;
    {
        const std::scoped_lock lock(mutex_);
        for (const std::unique_ptr<Page>& page : pages_) {
            pages.push_back(page.get());
        }
    }
    for (Page* page : pages) {
        for (const NodeId node : std::exchange(page->planned, {})) {
            read(cellOf(node), Event::Planned, {}, nullptr);
        }
        const std::size_t written = page->written.load(std::memory_order_acquire);
        while (page->taken < written) {
            const Item& item = page->first[page->taken++];
            if (item.event == Event::Ran || item.event == Event::Redescribed) {
                CellStatus status = takeStatus();
                read(item.cell, item.event, {}, &status);
            } else {
                read(item.cell, item.event, item.scalar, nullptr);
            }
        }
        if (page != pages.back()) {
            std::unique_ptr<Page> finished; // It is freed outside the lock.
            const std::scoped_lock lock(mutex_);
            finished = std::move(pages_.front());
            pages_.pop_front();
        }
    }
}

std::vector<std::string> News::takeTraces() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(traces_, {});
}

void News::startPage(std::span<const NodeId> planned) {
    auto page = std::make_unique<Page>();
    page->planned.assign(planned.begin(), planned.end());
    page->items.reserve(pageSize);
    page->first = page->items.data();
    const std::scoped_lock lock(mutex_);
    pages_.push_back(std::move(page));
    open_ = pages_.back().get();
    room_ = pageSize;
}

CellStatus News::takeStatus() {
    const std::scoped_lock lock(mutex_);
    CellStatus status = std::move(statuses_.front());
    statuses_.pop_front();
    return status;
}

} // namespace cascade::gui
