#include "core/text/byte_digits.h"
#include "core/values/lazy_lists.h"
#include "m/library/binary/compression.h"
#include "m/library/binary/content_type.h"
#include "m/library/enumerations.h"
#include "m/library/items.h"
#include "m/library/view_errors.h"

namespace cascade::m {
namespace {

enum class BinaryEncoding : std::uint8_t { Base64, Hex };

bool asksForHexadecimal(const Value& encoding) {
    return memberOr(encoding, "BinaryEncoding", BinaryEncoding::Base64) == BinaryEncoding::Hex;
}

Value fromText(const Call& call) {
    const bool isHexadecimal = asksForHexadecimal(call[1]);
    std::optional<std::string> bytes =
        isHexadecimal ? fromHexadecimal(call.text(0)) : fromBase64(call.text(0));
    if (!bytes) {
        raiseError(Reason::Expression,
                   message("Invalid binary encoding: {} is not {}.", describe(call[0]),
                           isHexadecimal ? "pairs of hexadecimal digits" : "Base64"),
                   call[0]);
    }
    return make<Binary>(std::move(*bytes));
}

Value toText(const Call& call) {
    const std::string_view bytes = call.binary(0).bytes();
    const bool isHexadecimal = asksForHexadecimal(call[1]);
    limits::checkTextLength(static_cast<double>(bytes.size()) * (isHexadecimal ? 2 : 4.0 / 3));
    return Text::fromUtf8(isHexadecimal ? toHexadecimal(bytes) : toBase64(bytes));
}

Value fromList(const Call& call) {
    std::string bytes;
    forEachItem(call.context(), call.list(0), [&](const Value& item) {
        const std::int64_t byte = expectInteger(item);
        if (byte < 0 || byte > UINT8_MAX) {
            fail("A byte must be from 0 to 255, not {}.", byte);
        }
        limits::checkBinaryLength(static_cast<double>(bytes.size() + 1));
        bytes += static_cast<char>(byte);
    });
    return make<Binary>(std::move(bytes));
}

Value toList(const Call& call) {
    return indexedList(call.binary(0).bytes().size(),
                       [binary = share(call.binary(0))](std::size_t index) {
                           return numberOf(static_cast<unsigned char>(binary->bytes()[index]));
                       });
}

Value length(const Call& call) {
    return numberOf(call.binary(0).size());
}

Value combine(const Call& call) {
    const std::vector<Value> parts = calculatedItems(call.context(), call.list(0), Nulls::Keep);
    double size = 0;
    for (const Value& part : parts) {
        size += static_cast<double>(expectBinary(part).bytes().size());
    }
    limits::checkBinaryLength(size);
    std::string bytes;
    bytes.reserve(static_cast<std::size_t>(size));
    for (const Value& part : parts) {
        bytes += part.as<Binary>().bytes();
    }
    return make<Binary>(std::move(bytes));
}

Value range(const Call& call) {
    return make<Binary>(call.binary(0).read(call.count(1), call.has(2) ? call.count(2) : SIZE_MAX));
}

Value split(const Call& call) {
    const std::size_t pageSize = call.count(1);
    if (pageSize == 0) {
        fail("The page size must be at least 1.");
    }
    return indexedList((call.binary(0).size() + pageSize - 1) / pageSize,
                       [binary = share(call.binary(0)), pageSize](std::size_t page) -> Value {
                           return make<Binary>(binary->read(page * pageSize, pageSize));
                       });
}

/// Compresses or decompresses the first argument as the second says.
Value recode(const Call& call, std::string (*code)(const Context&, std::string_view, Compression)) {
    const int method = expectMember(call[1], "Compression");
    if (method < 0) {
        return call[0];
    }
    if (method > static_cast<int>(Compression::Deflate)) {
        fail("{} supports only Compression.GZip and Compression.Deflate.", call.name());
    }
    return make<Binary>(
        code(call.context(), call.binary(0).bytes(), static_cast<Compression>(method)));
}

/// Every handler must agree with the bytes, so the bytes are all that a view needs.
Value view(const Call& call) {
    const std::optional<Value> getStream = call.record(1).find(u"GetStream");
    if (!getStream) {
        if (!call.has(0)) {
            fail("Binary.View needs a binary or the handler GetStream.");
        }
        return call[0];
    }
    const Value stream = outcomeOf([&] { return expectFunction(*getStream)(call.context(), {}); });
    return stream.isError() && !isViewError(stream) && call.has(0)
               ? call[0]
               : share(expectBinary(orRaise(stream)));
}

Value unchanged(const Call& call) {
    return call[0];
}

constexpr Declaration declarations[] = {
    {"Binary.From(value as any, optional encoding as nullable number) as nullable binary",
     "Reads a text as Binary.FromText does, and passes a binary through.", R"(Binary.From("T2s="))",
     R"(#binary("T2s="))",
     [](const Call& call) -> Value {
         return call[0].is(Kind::Text) ? fromText(call) : share(call.binary(0));
     }},
    {"Binary.FromText(text as nullable text, optional encoding as nullable number) as nullable "
     "binary",
     "Reads bytes that are written in Base64 or in hexadecimal.",
     R"(Binary.ToList(Binary.FromText("0aFF", BinaryEncoding.Hex)))", "{10, 255}", fromText},
    {"Binary.ToText(binary as nullable binary, optional encoding as nullable number) as nullable "
     "text",
     "Writes bytes in Base64 or in hexadecimal.",
     "Binary.ToText(#binary({10, 255}), BinaryEncoding.Hex)", R"("0aff")", toText},
    {"Binary.FromList(list as list) as binary", "Makes a binary of numbers from 0 to 255.",
     "Binary.FromList({79, 107})", R"(#binary("T2s="))", fromList},
    {"Binary.ToList(binary as binary) as list", "Gives each byte as a number.",
     R"(Binary.ToList(#binary("T2s=")))", "{79, 107}", toList},
    {"Binary.Length(binary as nullable binary) as nullable number", "Counts the bytes.",
     "Binary.Length(#binary({9, 9}))", "2", length},
    {"Binary.ApproximateLength(binary as nullable binary) as nullable number",
     "Counts the bytes, exactly.", "Binary.ApproximateLength(#binary({9, 9}))", "2", length},
    {"Binary.Buffer(binary as nullable binary) as nullable binary",
     "Reads all the bytes into memory.", "Binary.ToList(Binary.Buffer(#binary({9})))", "{9}",
     [](const Call& call) {
         call.binary(0).bytes();
         return call[0];
     }},
    {"Binary.Combine(binaries as list) as binary", "Joins binaries end to end.",
     "Binary.ToList(Binary.Combine({#binary({4}), #binary({5, 6})}))", "{4, 5, 6}", combine},
    {"Binary.Range(binary as binary, offset as number, optional count as nullable number) as "
     "binary",
     "Takes the bytes from a position: all of them, or up to a count.",
     "Binary.ToList(Binary.Range(#binary({4..9}), 1, 2))", "{5, 6}", range},
    {"Binary.Split(binary as binary, pageSize as number) as list",
     "Cuts a binary into pages of one size.",
     "List.Transform(Binary.Split(#binary({4..6}), 2), Binary.ToList)", "{{4, 5}, {6}}", split},
    {"Binary.Compress(binary as nullable binary, compressionType as number) as nullable binary",
     "Compresses bytes with gzip or deflate.",
     "Binary.Length(Binary.Compress(#binary(List.Repeat({0}, 500)), Compression.GZip)) < 50",
     "true", [](const Call& call) { return recode(call, compress); }},
    {"Binary.Decompress(binary as nullable binary, compressionType as number) as nullable binary",
     "Expands bytes that gzip or deflate compressed.",
     R"(Text.FromBinary(Binary.Decompress(#binary("888GAA=="), Compression.Deflate)))", R"("Ok")",
     [](const Call& call) { return recode(call, decompress); }},
    {"Binary.InferContentType(source as binary) as record",
     "Guesses what the bytes hold, and for text its delimiters and any encoding but ASCII.",
     R"(Binary.InferContentType(Text.ToBinary("a;b"))[Content.Type])", R"("text/csv")",
     [](const Call& call) { return inferContentType(call.binary(0).bytes()); }},
    {"Binary.View(binary as nullable binary, handlers as record) as binary",
     "Gives the bytes of the handler GetStream, or failing that the binary.",
     "Binary.ToList(Binary.View(null, [GetStream = () => #binary({9})]))", "{9}", view},
    {"Binary.ViewError(errorRecord as record) as record",
     "Gives an error record for a view's handler to raise.",
     R"(Binary.ViewError([Reason = "Gone"])[Reason])", R"("Gone")", viewError},
    {"Binary.ViewFunction(function as function) as function",
     "Gives a function for a view's handler to take over.",
     "Binary.ViewFunction(Binary.Length)(#binary({9}))", "1", unchanged},
};

} // namespace

Family binaryFamily() {
    return {"Binary", declarations};
}

} // namespace cascade::m
