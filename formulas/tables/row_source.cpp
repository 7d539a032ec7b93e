#include "tables/row_source.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/stack.h"
#include "tables/chunk_joiner.h"
#include "tables/selection.h"

#include <algorithm>
#include <utility>

namespace cascade {
namespace {

/// Cuts held rows into chunks that grow, so that the first rows come at once.
class SliceReader final : public ChunkReader {
public:
    explicit SliceReader(Chunk whole) : whole_(std::move(whole)) {}

    std::optional<Chunk> next() override {
        constexpr std::size_t fewestRows = 256;
        constexpr std::size_t mostRows = 65'536;
        const std::size_t left = whole_.rows->rowCount() - position_;
        if (left == 0 && whole_.failure.isNull()) {
            return std::nullopt;
        }
        const std::size_t count = std::min(std::clamp(position_, fewestRows, mostRows), left);
        position_ += count;
        return Chunk{slice(*whole_.rows, position_ - count, count),
                     count == left ? whole_.failure : Value()};
    }

private:
    Chunk whole_;
    std::size_t position_ = 0;
};

class OneChunkReader final : public ChunkReader {
public:
    explicit OneChunkReader(std::function<Chunk()> read) : read_(std::move(read)) {}

    std::optional<Chunk> next() override {
        return read_ ? std::optional(std::exchange(read_, nullptr)()) : std::nullopt;
    }

private:
    std::function<Chunk()> read_;
};

class HeldRows final : public RowSource {
public:
    explicit HeldRows(Chunk whole) : whole_(std::move(whole)) {}

    Extent extent() const override { return Extent::Small; }
    Value knownFailure() const override { return whole_.failure; }

private:
    std::unique_ptr<ChunkReader> open() const override {
        return std::make_unique<SliceReader>(whole_);
    }
    std::optional<Chunk> readAtOnce() const override { return whole_; }

    Chunk whole_;
};

} // namespace

std::unique_ptr<ChunkReader> readerOfOneChunk(std::function<Chunk()> read) {
    return std::make_unique<OneChunkReader>(std::move(read));
}

std::optional<Chunk> RowSource::guarded(const Table& table,
                                        FunctionRef<std::optional<Chunk>()> read) const {
    if (isBeingRead_) {
        raise(makeError(u"Expression.Error",
                        "A cyclic reference was encountered during evaluation."));
    }
    struct Guard {
        bool& flag;
        ~Guard() { flag = false; }
    } const guard{isBeingRead_};

    isBeingRead_ = true;
    CancelScope::check();
    std::optional<Chunk> chunk;
    try {
        chunk = withStack(read);
    } catch (const RaisedError& raised) {
        chunk = Chunk{table.withoutRows(), raised.error()};
    }
    if (chunk) {
        chunk->failure = located(chunk->failure);
    }
    return chunk;
}

Value RowSource::located(const Value& error) const {
    return error.isError() && origin_ ? withOrigin(error, *origin_) : error;
}

Chunk RowSource::readWhole(const Table& table) const {
    if (whole_) {
        return *whole_;
    }
    if (std::optional<Chunk> all = guarded(table, [this] { return readAtOnce(); })) {
        return std::move(*all);
    }
    ChunkJoiner joiner(table);
    for (RowReader reader(table); std::optional<Chunk> chunk = reader.next();) {
        joiner.add(std::move(*chunk));
    }
    return joiner.finish();
}

RowReader::RowReader(const Table& table)
    : table_(share(table)),
      source_(table.isHeld() ? sourceOf({share(table)}) : share(*table.source())) {
    if (source_->whole_) {
        source_ = sourceOf(*source_->whole_);
    }
    if (dynamic_cast<const HeldRows*>(source_.get())) {
        chunks_.reset();
    }
}

std::optional<Chunk> RowReader::next() {
    if (!source_) {
        return std::nullopt;
    }
    std::optional<Chunk> chunk = source_->guarded(*table_, [this] {
        if (!reader_) {
            reader_ = source_->open();
        }
        return reader_->next();
    });
    if (chunk && chunk->rows->firstRow() != read_.rowCount) {
        chunk->rows = make<Table>(chunk->rows->parts(), read_.rowCount);
    }
    note(chunk);
    if (!chunk || chunk->failure.isError()) {
        source_ = nullptr;
        reader_.reset();
    }
    return chunk;
}

/// A short stream is kept once it has been read to its end, so that its steps run only once.
void RowReader::note(const std::optional<Chunk>& chunk) {
    constexpr std::size_t mostKeptRows = 4'096;
    if (chunk) {
        read_.rowCount += chunk->rows->rowCount();
        read_.lastRows = chunk->rows->rowCount() > 0 ? chunk->rows : read_.lastRows;
        rowsBehind_ += chunk->rowsBehind;
        if (chunks_ && std::max(read_.rowCount, rowsBehind_) <= mostKeptRows) {
            chunks_->push_back(*chunk);
        } else {
            chunks_.reset();
        }
        return;
    }
    source_->ending_ = read_;
    if (chunks_) {
        ChunkJoiner joiner(*table_);
        for (Chunk& kept : *chunks_) {
            joiner.add(std::move(kept));
        }
        source_->whole_ = joiner.finish();
    }
}

Ref<const RowSource> sourceOf(Chunk chunk) {
    return make<HeldRows>(std::move(chunk));
}

Ref<const Table> tableOf(Chunk chunk) {
    const Ref<const Table> rows = chunk.rows;
    return chunk.failure.isNull() ? rows : make<Table>(*rows, sourceOf(std::move(chunk)));
}

} // namespace cascade
