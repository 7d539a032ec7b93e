#include "tables/text_pool.h"

#include "core/runtime/large_arrays.h"

namespace cascade {
namespace {

/// Longer texts seldom repeat, and are slow to hash.
constexpr std::size_t longestHashedText = 256;

} // namespace

TextPoolBuilder::TextPoolBuilder(Storage storage, std::size_t dictionarySize)
    : dictionarySize_(dictionarySize) {
    if (storage == Storage::Packed) {
        pool_->starts_.push_back(0);
    }
}

// Out of line, GCC returns the optional through memory, which stalls every field of a file.
[[gnu::always_inline]] inline std::optional<TextCode>
TextPoolBuilder::lookUp(std::u16string_view text) {
    if (codes_.size() == dictionarySize_ || text.size() > longestHashedText) {
        return std::nullopt;
    }
    const std::uint32_t number = numbers_.add(
        hashUnits(text), [&](std::uint32_t known) { return pool_->view(codes_[known]) == text; });
    if (number < codes_.size()) {
        return codes_[number];
    }
    codes_.push_back(static_cast<TextCode>(pool_->size()));
    return std::nullopt;
}

TextCode TextPoolBuilder::append(std::u16string_view text) {
    if (pool_->isPacked()) {
        pool_->units_ += text;
        pool_->starts_.push_back(pool_->units_.size());
    } else {
        pool_->shared_.emplace_back(text);
    }
    return static_cast<TextCode>(pool_->size() - 1);
}

[[gnu::flatten]] TextCode TextPoolBuilder::add(std::u16string_view text) {
    const std::optional<TextCode> known = lookUp(text);
    return known ? *known : append(text);
}

TextCode TextPoolBuilder::add(const Text& text) {
    if (pool_->isPacked()) {
        return add(text.view());
    }
    if (const std::optional<TextCode> known = lookUp(text)) {
        return *known;
    }
    pool_->shared_.push_back(text);
    return static_cast<TextCode>(pool_->size() - 1);
}

TextCode TextPoolBuilder::add(const TextPool& pool, TextCode code) {
    return pool.isPacked() ? add(pool.view(code)) : add(pool.shared_[code]);
}

void TextPoolBuilder::addAll(const TextPool& pool, std::span<const TextCode> codes,
                             std::vector<TextCode>& added) {
    constexpr TextCode unseen = UINT32_MAX;
    const bool remembers = pool.size() <= codes.size();
    std::vector<TextCode> newCodes(remembers ? pool.size() : 0, unseen);
    added.resize(added.size() + codes.size());
    TextCode* next = std::span(added).last(codes.size()).data();
    for (const TextCode code : codes) {
        if (remembers && newCodes[code] == unseen) {
            newCodes[code] = add(pool, code);
        }
        *next++ = remembers ? newCodes[code] : add(pool, code);
    }
}

void TextPoolBuilder::expectGrowth(double factor) {
    if (codes_.size() == dictionarySize_) {
        growLarge(pool_->units_, factor);
        growLarge(pool_->starts_, factor);
    }
}

Ref<const TextPool> TextPoolBuilder::finish() {
    if (pool_->size() == 0) {
        append({});
    }
    return std::move(pool_);
}

} // namespace cascade
