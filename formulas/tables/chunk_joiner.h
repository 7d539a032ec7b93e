#pragma once

#include "tables/row_source.h"

namespace cascade {

/// The same rows, calculated, in storage of their own: they keep no other rows in memory.
Ref<const Table> copied(const Table& table);

/// Puts chunks together. Throws LimitExceeded past `limits::itemCount` rows.
class ChunkJoiner {
public:
    explicit ChunkJoiner(const Table& schema) : schema_(schema.withoutRows()) {}

    void add(Chunk chunk);
    Chunk finish() const;

private:
    Ref<const Table> schema_;
    std::vector<Ref<const Table>> parts_;
    Value failure_;
    std::size_t rowCount_ = 0;
    std::size_t rowsBehind_ = 0;
};

} // namespace cascade
