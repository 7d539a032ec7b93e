#pragma once

#include "core/text/text.h"
#include "tables/key_numbers.h"

#include <span>
#include <vector>

namespace cascade {

/// A text's place in a TextPool.
using TextCode = std::uint32_t;

/// The texts of a column, which stores a code for each row.
///
/// Where texts repeat this is a dictionary, though two codes may still have equal texts. Many
/// texts that came from a file are packed end to end, and become a Text only when one is asked for.
class TextPool final : public Object {
public:
    std::size_t size() const { return isPacked() ? starts_.size() - 1 : shared_.size(); }
    bool isPacked() const { return !starts_.empty(); }

    std::u16string_view view(TextCode code) const {
        return isPacked() ? std::u16string_view(units_.data() + starts_[code],
                                                starts_[code + 1] - starts_[code])
                          : shared_[code].view();
    }
    Text text(TextCode code) const { return isPacked() ? Text(view(code)) : shared_[code]; }

private:
    friend class TextPoolBuilder;

    std::vector<Text> shared_;
    std::u16string units_;
    std::vector<std::size_t> starts_; ///< In `units_`, and then their end.
};

/// Gives equal texts one code, until there are so many distinct ones that it would not pay.
class TextPoolBuilder {
public:
    enum class Storage : std::uint8_t { Shared, Packed };

    /// The dictionary of this many texts stays in a core's cache.
    static constexpr std::size_t usualDictionarySize = 32'768;

    explicit TextPoolBuilder(Storage storage = Storage::Shared,
                             std::size_t dictionarySize = usualDictionarySize);

    TextCode add(std::u16string_view text);
    TextCode add(const Text& text);
    /// Adds the texts that have these codes in another pool, and appends their new codes.
    void addAll(const TextPool& pool, std::span<const TextCode> codes,
                std::vector<TextCode>& added);
    /// Makes room for packed texts to go on as they began, until there are `factor` times as many.
    void expectGrowth(double factor);

    /// The pool, which has a text for code 0 even if none was added. Ends the builder's use.
    Ref<const TextPool> finish();

private:
    TextCode add(const TextPool& pool, TextCode code);
    /// The code of an equal text, or else nothing: the caller must then append this one.
    std::optional<TextCode> lookUp(std::u16string_view text);
    TextCode append(std::u16string_view text);

    Ref<TextPool> pool_ = make<TextPool>();
    std::size_t dictionarySize_;
    KeyNumbers numbers_;
    std::vector<TextCode> codes_; ///< By number.
};

} // namespace cascade
