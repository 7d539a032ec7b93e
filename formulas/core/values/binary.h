#pragma once

#include "core/runtime/limits.h"
#include "core/values/value.h"

#include <atomic>
#include <mutex>
#include <span>
#include <string>
#include <string_view>

namespace cascade {

/// Bytes that lie outside memory, such as a file's. Any thread may read them.
class ByteSource : public Object {
public:
    virtual std::uint64_t size() const = 0;
    /// Fills `bytes` from that offset. They are the same every time, or else it raises an error.
    virtual void read(std::uint64_t offset, std::span<char> bytes) const = 0;
};

/// A sequence of bytes, which may be in memory or wait in their source. Any thread may read it.
class Binary final : public Object {
public:
    static constexpr Kind kind = Kind::Binary;

    explicit Binary(std::string bytes) : bytes_(std::move(bytes)), size_(bytes_.size()) {
        limits::checkBinaryLength(static_cast<double>(size_));
    }
    explicit Binary(Ref<const ByteSource> source)
        : source_(std::move(source)), size_(source_->size()), isHeld_(false) {}

    std::uint64_t size() const { return size_; }
    /// Whether the bytes are in memory.
    bool isHeld() const { return isHeld_.load(std::memory_order_acquire); }

    /// A copy of up to `count` bytes from `offset`. It raises what the source does, and throws
    /// LimitExceeded for more than `limits::binaryLength`.
    std::string read(std::uint64_t offset, std::uint64_t count) const;
    /// All of the bytes, as `read` gives them. They are held from then on.
    std::string_view bytes() const {
        if (!isHeld()) [[unlikely]] {
            hold();
        }
        return bytes_;
    }

private:
    void hold() const;

    Ref<const ByteSource> source_;
    mutable std::string bytes_;
    std::uint64_t size_;
    mutable std::atomic<bool> isHeld_ = true;
    mutable std::mutex holding_;
};

} // namespace cascade
