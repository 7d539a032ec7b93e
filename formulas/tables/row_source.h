#pragma once

#include "tables/table.h"

#include <functional>
#include <memory>
#include <optional>

/// How a stream gets its rows. A stream means its rows in order, and then either an end or an
/// error. How they are cut into chunks changes nothing that a formula can see.
namespace cascade {

/// Rows that follow one another.
struct Chunk {
    Ref<const Table> rows; ///< Held, and perhaps without any.
    Value failure;         ///< The error that comes after them and ends the stream, or null.
    /// How many rows were brought into memory for these, and stay there for as long as they do.
    std::size_t rowsBehind = 0;
};

/// One pass over a source. It is of no more use once it has failed, or thrown.
class ChunkReader {
public:
    virtual ~ChunkReader() = default;

    /// Empty at the end. It does a bounded amount of work, and may raise in place of a failure.
    virtual std::optional<Chunk> next() = 0;
};

/// A reader whose only chunk is what `read` gives.
std::unique_ptr<ChunkReader> readerOfOneChunk(std::function<Chunk()> read);

/// How long a stream is, as far as is known without reading it. See StreamSizes.
enum class Extent : std::uint8_t {
    Small,   ///< Holding it is the quickest way to use all of it.
    Large,   ///< It ends, but is held only for a step that can work in no other way.
    Unknown, ///< It is generated, and may be endless.
};

class RowSource : public Object {
public:
    virtual Extent extent() const = 0;
    /// Whether it is Small, or turns out so when rows are generated ahead.
    virtual bool endsSoon() const { return extent() == Extent::Small; }
    /// How much of what may be held unasked its files make up: over 1 for a Large one.
    virtual double shareOfLimit() const { return 0; }
    virtual Value knownFailure() const { return {}; }

    /// All the rows of `table`, whose source this is, up to its failure.
    Chunk readWhole(const Table& table) const;

    /// Gives its own errors a place, unless they have one. The call that made it does so.
    void locate(const Origin& origin) const { origin_ = origin_ ? origin_ : origin; }

    /// What a pass to the end has found.
    struct Ending {
        std::size_t rowCount = 0;
        Ref<const Table> lastRows; ///< The last chunk that had any, or null.
    };
    const std::optional<Ending>& ending() const { return ending_; }

    /// Counts one more step that takes it as a stream, and gives their number.
    std::size_t noteUse() const { return ++uses_; }

protected:
    virtual std::unique_ptr<ChunkReader> open() const = 0;
    /// The rows in one piece, if that is quicker than in chunks. It may raise if it has none.
    virtual std::optional<Chunk> readAtOnce() const { return std::nullopt; }
    /// One of its errors, with the place that `locate` gave.
    Value located(const Value& error) const;

private:
    friend class RowReader;

    /// Runs one read, with the guard against a stream that needs its own rows to give them.
    std::optional<Chunk> guarded(const Table& table,
                                 FunctionRef<std::optional<Chunk>()> read) const;

    mutable std::optional<Origin> origin_;
    mutable std::optional<Ending> ending_;
    mutable std::optional<Chunk> whole_; ///< Of a short stream that was read to its end.
    mutable std::size_t uses_ = 0;
    mutable bool isBeingRead_ = false;
};

/// Reads any table in chunks, each of which knows its `firstRow`. It never raises.
class RowReader {
public:
    explicit RowReader(const Table& table);

    /// Empty at the end, and after a chunk with a failure.
    std::optional<Chunk> next();

private:
    void note(const std::optional<Chunk>& chunk);

    Ref<const Table> table_;
    Ref<const RowSource> source_;
    std::unique_ptr<ChunkReader> reader_;
    RowSource::Ending read_;
    std::size_t rowsBehind_ = 0;
    /// All so far, for as long as the stream is short.
    std::optional<std::vector<Chunk>> chunks_ = std::vector<Chunk>();
};

/// A source of the chunk's rows, and then of its failure.
Ref<const RowSource> sourceOf(Chunk chunk);
/// The chunk's rows, or a stream of them if it has a failure.
Ref<const Table> tableOf(Chunk chunk);

} // namespace cascade
