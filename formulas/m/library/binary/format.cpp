#include "m/library/binary/format.h"

#include "core/runtime/stack.h"
#include "core/text/counted.h"
#include "m/library/library.h"
#include "m/library/native_function.h"

#include <algorithm>
#include <array>
#include <bit>

namespace cascade::m {
namespace {

template <typename Raw>
Raw readRaw(ByteReader& reader) {
    std::array<char, sizeof(Raw)> bytes{};
    std::ranges::copy(reader.take(bytes.size()), bytes.begin());
    if ((reader.order == ByteOrder::BigEndian) != (std::endian::native == std::endian::big)) {
        std::ranges::reverse(bytes);
    }
    return std::bit_cast<Raw>(bytes);
}

/// A Decimal where a double would lose digits.
Value exactInteger(std::uint64_t magnitude, bool isNegative) {
    const Decimal exact(magnitude, 0, 0, isNegative);
    return magnitude >> 53 == 0 ? Value(exact.toDouble()) : Value(exact);
}

template <typename Raw>
Value readNumber(ByteReader& reader) {
    const Raw raw = readRaw<Raw>(reader);
    if constexpr (std::same_as<Raw, std::int64_t>) {
        return exactInteger(Decimal(raw).low(), raw < 0);
    } else if constexpr (std::same_as<Raw, std::uint64_t>) {
        return exactInteger(raw, false);
    } else {
        return static_cast<double>(raw);
    }
}

/// .NET's layout: the magnitude's low, middle and high words, then the scale and the sign.
Value readDecimal(ByteReader& reader) {
    const std::uint64_t low = readRaw<std::uint32_t>(reader);
    const std::uint64_t middle = readRaw<std::uint32_t>(reader);
    const auto high = readRaw<std::uint32_t>(reader);
    const auto flags = readRaw<std::uint32_t>(reader);
    const std::uint8_t scale = flags >> 16 & 0xFF;
    if ((flags & 0x7F00'FFFF) != 0 || scale > Decimal::maxScale) {
        raiseError(Reason::DataFormat, "The 16 bytes are not a decimal number.");
    }
    return Decimal(middle << 32 | low, high, scale, flags >> 31 != 0);
}

/// Seven bits a byte, the lowest first, for as long as the eighth is set.
std::uint64_t readVariableLength(ByteReader& reader) {
    std::uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        const std::uint64_t byte = readRaw<std::uint8_t>(reader);
        if (shift == 63 && byte > 1) {
            raiseError(Reason::DataFormat, "The 7-bit encoded number does not fit in 64 bits.");
        }
        number |= (byte & 0x7F) << shift;
        if (byte < 0x80) {
            return number;
        }
    }
}

Value readVariableUnsigned(ByteReader& reader) {
    return exactInteger(readVariableLength(reader), false);
}

/// 0, -1, 1, -2... are written as 0, 1, 2, 3...
Value readVariableSigned(ByteReader& reader) {
    const std::uint64_t zigzag = readVariableLength(reader);
    return exactInteger(zigzag / 2 + zigzag % 2, zigzag % 2 == 1);
}

Value readNothing(ByteReader&) {
    return {};
}

/// A format that the library has by name.
struct Primitive {
    Declaration declaration;
    Value (*read)(ByteReader&);
};

template <Value (*Read)(ByteReader&)>
constexpr Primitive primitive(Declaration declaration) {
    declaration.body = [](const Call& call) {
        ByteReader reader{call.context(), call.binary(0).bytes()};
        return Read(reader);
    };
    return {declaration, Read};
}

constexpr std::array primitives{
    primitive<readNothing>({"BinaryFormat.Null(binary as binary) as any",
                            "Reads no bytes, and gives null.", "BinaryFormat.Null(#binary({}))",
                            "null"}),
    primitive<readNumber<std::uint8_t>>({"BinaryFormat.Byte(binary as binary) as any",
                                         "Reads one byte as a number.",
                                         "BinaryFormat.Byte(#binary({200, 1}))", "200"}),
    primitive<readNumber<std::int16_t>>(
        {"BinaryFormat.SignedInteger16(binary as binary) as any", "Reads a signed 2-byte integer.",
         "BinaryFormat.SignedInteger16(#binary({255, 254}))", "-2"}),
    primitive<readNumber<std::int32_t>>(
        {"BinaryFormat.SignedInteger32(binary as binary) as any", "Reads a signed 4-byte integer.",
         "BinaryFormat.SignedInteger32(#binary({255, 255, 255, 0}))", "-256"}),
    primitive<readNumber<std::int64_t>>(
        {"BinaryFormat.SignedInteger64(binary as binary) as any", "Reads a signed 8-byte integer.",
         "BinaryFormat.SignedInteger64(#binary(List.Repeat({255}, 8)))", "-1"}),
    primitive<readNumber<std::uint16_t>>({"BinaryFormat.UnsignedInteger16(binary as binary) as any",
                                          "Reads an unsigned 2-byte integer.",
                                          "BinaryFormat.UnsignedInteger16(#binary({1, 2}))",
                                          "258"}),
    primitive<readNumber<std::uint32_t>>({"BinaryFormat.UnsignedInteger32(binary as binary) as any",
                                          "Reads an unsigned 4-byte integer.",
                                          "BinaryFormat.UnsignedInteger32(#binary({0, 1, 0, 0}))",
                                          "65536"}),
    primitive<readNumber<std::uint64_t>>(
        {"BinaryFormat.UnsignedInteger64(binary as binary) as any",
         "Reads an unsigned 8-byte integer.",
         "BinaryFormat.UnsignedInteger64(#binary({0, 0, 0, 1, 0, 0, 0, 0}))", "4294967296"}),
    primitive<readNumber<float>>({"BinaryFormat.Single(binary as binary) as any",
                                  "Reads a 4-byte floating-point number.",
                                  "BinaryFormat.Single(#binary({63, 192, 0, 0}))", "1.5"}),
    primitive<readNumber<double>>(
        {"BinaryFormat.Double(binary as binary) as any", "Reads an 8-byte floating-point number.",
         "BinaryFormat.Double(#binary({64, 4, 0, 0, 0, 0, 0, 0}))", "2.5"}),
    primitive<readDecimal>(
        {"BinaryFormat.Decimal(binary as binary) as any", "Reads a 16-byte decimal of .NET.",
         "BinaryFormat.Decimal(#binary({0, 0, 0, 125} & List.Repeat({0}, 9) & {2, 0, 0}))",
         "1.25"}),
    primitive<readVariableUnsigned>(
        {"BinaryFormat.7BitEncodedUnsignedInteger(binary as binary) as any",
         "Reads an unsigned integer that is written seven bits to a byte.",
         "BinaryFormat.7BitEncodedUnsignedInteger(#binary({129, 1}))", "129"}),
    primitive<readVariableSigned>({"BinaryFormat.7BitEncodedSignedInteger(binary as binary) as any",
                                   "Reads a signed integer that is written seven bits to a byte.",
                                   "BinaryFormat.7BitEncodedSignedInteger(#binary({3}))", "-2"}),
};

constexpr auto declarations = [] {
    std::array<Declaration, primitives.size()> all;
    std::ranges::transform(primitives, all.begin(), &Primitive::declaration);
    return all;
}();

/// A format that is made of others.
class ComposedFormat final : public NativeFunction {
public:
    explicit ComposedFormat(ReadFormat read)
        : NativeFunction("(binary as binary) as any"), read_(std::move(read)) {}

    Value read(ByteReader& reader) const {
        const CallScope scope(reader.context);
        return withStack([&] { return read_(reader); });
    }

private:
    Value run(const Call& call) const override {
        ByteReader reader{call.context(), call.binary(0).bytes()};
        return read(reader);
    }

    ReadFormat read_;
};

const Primitive* findPrimitive(const Function& function) {
    const auto found =
        std::ranges::find(primitives, libraryNameOf(function),
                          [](const Primitive& each) { return each.declaration.name(); });
    return found == primitives.end() ? nullptr : &*found;
}

} // namespace

std::string_view ByteReader::take(std::size_t count) {
    if (count > rest.size()) {
        raiseError(Reason::DataFormat,
                   message("The binary ends too soon: this needs {}, and it has {} left.",
                           counted(count, "byte"), rest.size()));
    }
    return std::exchange(rest, rest.substr(count)).substr(0, count);
}

Value makeFormat(ReadFormat read) {
    return Ref<const Function>(make<ComposedFormat>(std::move(read)));
}

bool isFormat(const Value& value) {
    return value.is(Kind::Function) &&
           (dynamic_cast<const ComposedFormat*>(&value.as<Function>()) ||
            findPrimitive(value.as<Function>()));
}

ReadFormat formatFrom(const Value& value) {
    if (!isFormat(value)) {
        fail("A binary format such as BinaryFormat.Byte is needed, not {}.", describe(value));
    }
    if (const auto* composed = dynamic_cast<const ComposedFormat*>(&value.as<Function>())) {
        return [format = share(*composed)](ByteReader& reader) { return format->read(reader); };
    }
    return findPrimitive(value.as<Function>())->read;
}

Family primitiveFormatFamily() {
    return {"BinaryFormat", declarations};
}

} // namespace cascade::m
