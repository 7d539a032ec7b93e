#include "core/text/text.h"

#include "core/runtime/limits.h"
#include "core/text/unicode.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include <new>

namespace cascade {
namespace {

/// Shorter texts are quicker to copy than to share.
constexpr std::size_t shortestShared = 256;

/// Units that only ever grow at the end, so that each text that is a prefix of them stays as it is.
struct GrowingUnits final : Object {
    explicit GrowingUnits(std::size_t capacity)
        : units(std::make_unique_for_overwrite<char16_t[]>(capacity)), capacity(capacity) {}

    /// Succeeds for the first text of this size that asks, on whichever thread.
    bool append(std::size_t size, std::u16string_view more) {
        std::size_t expected = size;
        if (size + more.size() > capacity ||
            !used.compare_exchange_strong(expected, size + more.size())) {
            return false;
        }
        more.copy(units.get() + size, more.size());
        return true;
    }

    std::unique_ptr<char16_t[]> units;
    std::size_t capacity;
    std::atomic<std::size_t> used = 0;
};

struct PrefixStorage final : TextStorage {
    PrefixStorage(Ref<GrowingUnits> buffer, std::size_t size)
        : TextStorage(elsewhere), buffer(std::move(buffer)), size(size) {}

    Ref<GrowingUnits> buffer;
    std::size_t size;
};

} // namespace

std::u16string_view TextStorage::viewElsewhere() const noexcept {
    const auto& prefix = static_cast<const PrefixStorage&>(*this);
    return {prefix.buffer->units.get(), prefix.size};
}

Ref<const TextStorage> TextStorage::copyOf(std::u16string_view units) {
    limits::checkTextLength(static_cast<double>(units.size()));
    const std::size_t bytes = units.size() * sizeof(char16_t);
    auto* memory = static_cast<std::byte*>(operator new(sizeof(TextStorage) + bytes));
    std::memcpy(memory + sizeof(TextStorage), units.data(), bytes);
    const auto size = static_cast<std::uint32_t>(units.size());
    return Ref<const TextStorage>(::new (memory) TextStorage(size));
}

Text Text::joined(std::u16string_view more) const {
    if (more.empty()) {
        return *this;
    }
    const std::u16string_view start = view();
    const std::size_t total = start.size() + more.size();
    if (total < shortestShared) {
        std::array<char16_t, shortestShared> units;
        more.copy(units.data() + start.copy(units.data(), start.size()), more.size());
        return Text(std::u16string_view(units.data(), total));
    }
    limits::checkTextLength(static_cast<double>(total));
    const auto* prefix = dynamic_cast<const PrefixStorage*>(storage_.get());
    Ref<GrowingUnits> buffer = prefix ? prefix->buffer : nullptr;
    if (!buffer || !buffer->append(start.size(), more)) {
        // Only a text that is joined to for the second time is likely to go on growing.
        buffer = make<GrowingUnits>(prefix ? total + total / 2 : total);
        buffer->append(0, start);
        buffer->append(start.size(), more);
    }
    Text text;
    text.storage_ = make<PrefixStorage>(std::move(buffer), total);
    return text;
}

Text Text::fromUtf8(std::string_view utf8) {
    // Short ASCII, as most names and formulas are, needs no string in between.
    std::array<char16_t, shortestShared> units;
    const auto isAscii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
    if (utf8.size() > units.size() || !std::ranges::all_of(utf8, isAscii)) {
        return toUtf16(utf8);
    }
    std::ranges::copy(utf8, units.begin());
    return Text(std::u16string_view(units.data(), utf8.size()));
}

std::string Text::utf8() const {
    return toUtf8(view());
}

} // namespace cascade
