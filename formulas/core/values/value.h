#pragma once

#include "core/runtime/object.h"
#include "core/text/text.h"
#include "core/values/decimal.h"
#include "core/values/temporal.h"

#include <bit>
#include <cassert>
#include <cstdint>
#include <string_view>

namespace cascade {

enum class Kind : std::uint8_t {
    Null, ///< Power Fx's Blank.
    Logical,
    Number,  ///< A double: Power Fx's Float.
    Decimal, ///< In M, a number like any other.
    Date,
    Time,
    DateTime,
    DateTimeZone,
    Duration,
    Color,
    Text,
    Guid,
    Binary,
    List,
    Record,
    Table,
    Function,
    Type,
    Error,
    Lazy, ///< Not calculated yet. Seen only in a container's slots; see core/values/lazy.h.
};

/// The kind in lower-case words, for messages that belong to neither language.
std::string_view kindName(Kind kind);

struct Color {
    std::uint8_t red = 0;
    std::uint8_t green = 0;
    std::uint8_t blue = 0;
    std::uint8_t alpha = 0;

    bool operator==(const Color&) const = default;
};

/// An Object that a Value can hold: it names its Kind.
template <typename T>
concept ValueObject = std::derived_from<T, Object> && std::same_as<decltype(T::kind), const Kind>;

/// An immutable value of either language, in 16 bytes. Scalars are held in place and everything
/// else is shared, so a copy is always cheap. A default Value is null.
///
/// Each `as` accessor requires its kind. M's metadata and ascribed type ride along unseen: they
/// change neither the kind nor what the accessors give.
class Value {
public:
    Value() = default;
    /// Only a real bool and a real double: an integer or a pointer must say what it means.
    template <std::same_as<bool> Logical>
    Value(Logical logical) : Value(Kind::Logical, logical ? 1 : 0) {}
    template <std::same_as<double> Number>
    Value(Number number) : Value(Kind::Number, std::bit_cast<std::int64_t>(number)) {}
    Value(Decimal number)
        : payload_{.bits = static_cast<std::int64_t>(number.low_)},
          tag_(tagOf(Kind::Decimal) | (number.isZero() ? number.abs() : number).rest_) {}
    Value(Date date) : Value(Kind::Date, date.days) {}
    Value(Time time) : Value(Kind::Time, time.ticks) {}
    Value(DateTime moment) : Value(Kind::DateTime, moment.ticks) {}
    Value(DateTimeZone moment) : Value(Kind::DateTimeZone, moment.local.ticks) {
        tag_ |= static_cast<std::uint32_t>(moment.offsetMinutes);
    }
    Value(Duration duration) : Value(Kind::Duration, duration.ticks) {}
    Value(Color color) : Value(Kind::Color, std::bit_cast<std::int32_t>(color)) {}
    Value(Text text) : Value(Kind::Text, text.storage_.detach(), Storage::Shared) {}
    Value(const std::u16string& text) : Value(Text(text)) {}
    template <ValueObject T>
    Value(Ref<T> object) : Value(T::kind, object.detach(), Storage::Shared) {}

    Value(const Value& other) noexcept : payload_(other.payload_), tag_(other.tag_) {
        if (storage() != Storage::InPlace) {
            payload_.object->retain();
        }
    }
    Value(Value&& other) noexcept
        : payload_(std::exchange(other.payload_, {})), tag_(std::exchange(other.tag_, 0)) {}
    Value& operator=(Value other) noexcept {
        std::swap(payload_, other.payload_);
        std::swap(tag_, other.tag_);
        return *this;
    }
    ~Value() {
        if (storage() != Storage::InPlace) {
            payload_.object->release();
        }
    }

    Kind kind() const noexcept { return static_cast<Kind>(tag_ >> kindShift); }
    bool is(Kind kind) const noexcept { return this->kind() == kind; }
    bool isNull() const noexcept { return is(Kind::Null); }
    bool isError() const noexcept { return is(Kind::Error); }
    bool isNumeric() const noexcept { return is(Kind::Number) || is(Kind::Decimal); }

    bool asLogical() const { return bits(Kind::Logical) != 0; }
    double asNumber() const { return std::bit_cast<double>(bits(Kind::Number)); }
    Decimal asDecimal() const {
        const Value& number = content(Kind::Decimal);
        return {static_cast<std::uint64_t>(number.payload_.bits), number.extra()};
    }
    /// A Number or a Decimal.
    double toDouble() const { return is(Kind::Decimal) ? asDecimal().toDouble() : asNumber(); }
    Date asDate() const { return {static_cast<std::int32_t>(bits(Kind::Date))}; }
    Time asTime() const { return {bits(Kind::Time)}; }
    DateTime asDateTime() const { return {bits(Kind::DateTime)}; }
    DateTimeZone asDateTimeZone() const {
        const Value& moment = content(Kind::DateTimeZone);
        return {{moment.payload_.bits}, static_cast<std::int32_t>(moment.extra())};
    }
    Duration asDuration() const { return {bits(Kind::Duration)}; }
    Color asColor() const {
        return std::bit_cast<Color>(static_cast<std::int32_t>(bits(Kind::Color)));
    }
    /// Valid for as long as this value, or any copy of it.
    std::u16string_view asText() const {
        const TextStorage* storage = textStorage();
        return storage ? storage->view() : std::u16string_view();
    }
    Text shareText() const {
        Text text;
        text.storage_ = Ref<const TextStorage>(textStorage());
        return text;
    }
    /// `as<Table>()`, `as<Record>()` and so on. `share(value.as<Table>())` keeps it.
    template <ValueObject T>
    const T& as() const {
        return static_cast<const T&>(*content(T::kind).payload_.object);
    }

    /// Whether the value carries metadata, an ascribed type or a residue.
    bool isAnnotated() const noexcept { return storage() == Storage::Annotated; }
    /// The value without those.
    const Value& plain() const noexcept { return isAnnotated() ? annotatedValue() : *this; }
    Value metadata() const;     ///< A record, or null.
    Value ascribedType() const; ///< A type, or null.
    /// This value with both annotations replaced. Null stands for none.
    Value annotated(Value metadata, Value ascribedType) const;

    /// A scalar that Power Fx keeps beside this one and that no formula can ask for, or null.
    Value residue() const;
    Value withResidue(Value residue) const;

    /// Whether the two are the same bits, or the same object. Says nothing when false.
    bool isIdenticalTo(const Value& other) const noexcept {
        return tag_ == other.tag_ &&
               std::bit_cast<std::int64_t>(payload_) == std::bit_cast<std::int64_t>(other.payload_);
    }

private:
    enum class Storage : std::uint8_t { InPlace, Shared, Annotated };

    union Payload {
        std::int64_t bits;
        const Object* object;
    };

    static constexpr int kindShift = 48;
    static constexpr int storageShift = 56;

    static constexpr std::uint64_t tagOf(Kind kind, Storage storage = Storage::InPlace) {
        return static_cast<std::uint64_t>(kind) << kindShift | static_cast<std::uint64_t>(storage)
                                                                   << storageShift;
    }

    Value(Kind kind, std::int64_t bits) : payload_{.bits = bits}, tag_(tagOf(kind)) {}
    /// Takes over one reference count. Empty text has no object.
    Value(Kind kind, const Object* object, Storage storage)
        : payload_{.object = object}, tag_(tagOf(kind, object ? storage : Storage::InPlace)) {}

    Storage storage() const noexcept { return static_cast<Storage>(tag_ >> storageShift); }
    /// The rest of a Decimal, or a DateTimeZone's offset.
    std::uint64_t extra() const noexcept { return tag_ & ((std::uint64_t{1} << kindShift) - 1); }
    const Value& annotatedValue() const noexcept;
    const Value& content([[maybe_unused]] Kind expected) const {
        assert(is(expected));
        return plain();
    }
    std::int64_t bits(Kind expected) const { return content(expected).payload_.bits; }
    const TextStorage* textStorage() const {
        return static_cast<const TextStorage*>(content(Kind::Text).payload_.object);
    }

    Payload payload_{};
    std::uint64_t tag_ = 0; ///< The storage, the kind and `extra`, in one word as in a Decimal.
};

static_assert(sizeof(Value) == 16);

} // namespace cascade
