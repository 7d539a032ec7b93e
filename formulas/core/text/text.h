#pragma once

#include "core/runtime/object.h"

#include <compare>
#include <string>
#include <string_view>

namespace cascade {

/// The units of a Text, in the same allocation as their reference count.
class TextStorage : public Object {
public:
    /// Throws LimitExceeded past `limits::textLength`.
    static Ref<const TextStorage> copyOf(std::u16string_view units);

    std::u16string_view view() const noexcept {
        if (size_ == elsewhere) [[unlikely]] {
            return viewElsewhere();
        }
        const auto* units = reinterpret_cast<const std::byte*>(this) + sizeof(TextStorage);
        return {reinterpret_cast<const char16_t*>(units), size_};
    }

    static void* operator new(std::size_t bytes) { return ::operator new(bytes); }
    /// Unsized, because the allocation is larger than the class.
    static void operator delete(void* memory) { ::operator delete(memory); }

protected:
    /// The size of a long text from `joined`, whose units are in a buffer with room to grow.
    static constexpr std::uint32_t elsewhere = UINT32_MAX;

    explicit TextStorage(std::uint32_t size) : size_(size) {}

private:
    std::u16string_view viewElsewhere() const noexcept;

    std::uint32_t size_;
};

/// Immutable UTF-16 text that is cheap to copy. It compares by code unit.
class Text {
public:
    Text() = default;
    explicit Text(std::u16string_view units)
        : storage_(units.empty() ? nullptr : TextStorage::copyOf(units)) {}
    Text(const std::u16string& units) : Text(std::u16string_view(units)) {}
    Text(const char16_t* units) : Text(std::u16string_view(units)) {}

    static Text fromUtf8(std::string_view utf8);
    std::string utf8() const;

    std::u16string_view view() const noexcept {
        return storage_ ? storage_->view() : std::u16string_view();
    }
    operator std::u16string_view() const noexcept { return view(); }

    /// This text and then `more`. Joining to the result again and again takes linear time.
    Text joined(std::u16string_view more) const;

    std::size_t size() const noexcept { return view().size(); }
    bool empty() const noexcept { return !storage_; }

    friend bool operator==(const Text& left, std::u16string_view right) noexcept {
        return left.view() == right;
    }
    friend bool operator==(const Text& left, const Text& right) noexcept {
        return left.storage_ == right.storage_ || left.view() == right.view();
    }
    friend bool operator==(const Text& left, const std::u16string& right) noexcept {
        return left.view() == right;
    }
    friend bool operator==(const Text& left, const char16_t* right) noexcept {
        return left.view() == right;
    }
    friend std::strong_ordering operator<=>(const Text& left, const Text& right) noexcept {
        return left.view() <=> right.view();
    }

private:
    friend class Value;

    Ref<const TextStorage> storage_; ///< Empty exactly when the text is.
};

} // namespace cascade

/// Transparent: with `std::equal_to<>`, a map keyed by Text is searched by view without a copy.
template <>
struct std::hash<cascade::Text> : std::hash<std::u16string_view> {
    using is_transparent = void;
};
