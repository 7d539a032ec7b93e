#include "plans/streamed_list.h"

#include "plans/reading.h"

#include <algorithm>

namespace cascade::plans {
namespace {

class StreamedList final : public List {
public:
    using ItemsOf = std::function<Ref<const List>(const Table&)>;

    StreamedList(const Table& table, ItemsOf itemsOf)
        : table_(share(table)), itemsOf_(std::move(itemsOf)) {}

    std::size_t size() const override {
        if (const std::optional<std::size_t> known = knownRowCount(*table_)) {
            return *known;
        }
        has(SIZE_MAX);
        return end_;
    }

    bool has(std::size_t index) const override {
        while (index >= end_ && !isDone_) {
            readChunk();
        }
        if (index >= end_) {
            orRaise(failure_);
        }
        return index < end_;
    }

    bool isCounted() const override { return false; }
    bool isSettled() const override { return false; }

    Value slot(std::size_t index) const override {
        const Part part = partWith(index);
        return part.items->slot(index - part.start);
    }

    Value outcome(std::size_t index) const override {
        const Part part = partWith(index);
        return part.items->outcome(index - part.start);
    }

private:
    struct Part {
        std::size_t start = 0;
        Ref<const List> items;
    };

    Part partWith(std::size_t index) const {
        if (!parts_.empty() && index < parts_.front().start) {
            restart();
        }
        has(index);
        if (index >= parts_.back().start) [[likely]] {
            return parts_.back();
        }
        return *std::prev(std::ranges::upper_bound(parts_, index, {}, &Part::start));
    }

    void restart() const {
        ++restarts_;
        reader_.reset();
        parts_.clear();
        end_ = 0;
        isDone_ = false;
    }

    void readChunk() const {
        constexpr std::size_t mostRestarts = 2;
        if (!reader_ && end_ > 0) {
            restart(); // The last read was cancelled.
        }
        std::unique_ptr<RowReader> reader =
            reader_ ? std::move(reader_) : std::make_unique<RowReader>(*table_);
        const std::optional<Chunk> chunk = reader->next();
        if (chunk && chunk->rows->rowCount() > 0) {
            Part part{end_, itemsOf_(*chunk->rows)};
            if (restarts_ <= mostRestarts) {
                parts_.clear();
            }
            parts_.push_back(std::move(part));
            end_ += chunk->rows->rowCount();
        }
        failure_ = chunk ? chunk->failure : Value();
        isDone_ = !chunk || failure_.isError();
        reader_ = std::move(reader);
    }

    Ref<const Table> table_;
    ItemsOf itemsOf_;
    mutable std::unique_ptr<RowReader> reader_;
    mutable std::vector<Part> parts_; ///< They follow one another, up to `end_`.
    mutable std::size_t end_ = 0;
    mutable std::size_t restarts_ = 0;
    mutable bool isDone_ = false;
    mutable Value failure_;
};

} // namespace

Ref<const List> streamedList(const Table& table,
                             std::function<Ref<const List>(const Table&)> itemsOf) {
    return make<StreamedList>(table, std::move(itemsOf));
}

} // namespace cascade::plans
