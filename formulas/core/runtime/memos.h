#pragma once

#include <atomic>
#include <memory>

namespace cascade {

/// What was learned of an immutable object and is worth keeping for as long as it lives, such as an
/// index. It holds at most one memo of each type.
///
/// Any thread may ask for a memo. One that changes after it is made must guard itself.
class Memos {
public:
    Memos() = default;
    Memos(const Memos&) = delete;
    Memos& operator=(const Memos&) = delete;
    ~Memos() { delete newest_.load(std::memory_order_acquire); }

    /// Made by its default constructor when first asked for.
    template <typename Memo>
    Memo& get() const {
        Entry* newest = newest_.load(std::memory_order_acquire);
        while (true) {
            for (Entry* entry = newest; entry; entry = entry->older.get()) {
                if (auto* found = dynamic_cast<Holder<Memo>*>(entry)) {
                    return found->memo;
                }
            }
            auto fresh = std::make_unique<Holder<Memo>>();
            fresh->older.reset(newest);
            if (newest_.compare_exchange_strong(newest, fresh.get(), std::memory_order_acq_rel)) {
                return fresh.release()->memo;
            }
            // Another thread came first, and its entry owns the older ones.
            [[maybe_unused]] const Entry* const disowned = fresh->older.release();
        }
    }

private:
    struct Entry {
        virtual ~Entry() = default;
        std::unique_ptr<Entry> older;
    };

    template <typename Memo>
    struct Holder final : Entry {
        Memo memo;
    };

    mutable std::atomic<Entry*> newest_ = nullptr; ///< Owns the chain.
};

} // namespace cascade
