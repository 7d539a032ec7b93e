#include "m/library/text/encoding.h"

#include "m/values/expect.h"

namespace cascade::m {
namespace {

CodePage codePageFrom(const Value& encoding) {
    if (encoding.isNull()) {
        return CodePage::Utf8;
    }
    const auto codePage = static_cast<CodePage>(expectInt32(encoding));
    if (!isKnownCodePage(codePage)) {
        fail("{} is not a known code page. UTF-8 is TextEncoding.Utf8, or 65001.",
             static_cast<int>(codePage));
    }
    return codePage;
}

/// A document begins with an ASCII character, so a zero byte there shows UTF-16.
CodePage documentCodePage(std::string_view bytes, const Value& encoding) {
    if (encoding.isNull() && bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
        return bytes[0] == '\0' ? CodePage::Utf16BigEndian : CodePage::Utf16;
    }
    return codePageFrom(encoding);
}

/// A byte-order mark overrides the code page, and is dropped.
CodePage takeMark(std::string_view& bytes, CodePage unmarked) {
    const std::optional<CodePage> marked = markedCodePage(bytes);
    bytes.remove_prefix(marked ? byteOrderMark(*marked).size() : 0);
    return marked.value_or(unmarked);
}

std::string badUtf8Message(std::size_t line, std::string_view consequence) {
    return message("Line {} is not UTF-8{}. If the file is in another code page, such as 1252 for "
                   "Western Windows, give that as its encoding.",
                   line, consequence);
}

/// False if there was nothing to warn of.
bool warnOfBadUtf8(Context& context, std::string_view bytes, std::size_t linesBefore = 0) {
    const std::optional<std::size_t> line = lineOfBadUtf8(bytes);
    if (line) {
        context.warn(badUtf8Message(linesBefore + *line, ", and has U+FFFD for what was not read"));
    }
    return line.has_value();
}

/// Empty if the bytes are UTF-8 as they are.
std::optional<std::string> recoded(Context& context, std::string_view bytes, CodePage codePage,
                                   std::size_t linesBefore = 0) {
    if (codePage == CodePage::Utf8 && !warnOfBadUtf8(context, bytes, linesBefore)) {
        return std::nullopt;
    }
    std::string text = toUtf8(decode(bytes, codePage));
    if (byteOrderMark(codePage).empty() && text != bytes && isValidUtf8(bytes)) {
        context.warn(message("The file looks like UTF-8, but was read in the code page "
                             "{}. If its letters are wrong, give the encoding 65001.",
                             static_cast<int>(codePage)));
    }
    return text;
}

} // namespace

std::u16string textFromBytes(std::string_view bytes, const Value& encoding) {
    return decodeMarked(bytes, codePageFrom(encoding));
}

std::u16string textFromFile(Context& context, std::string_view bytes, const Value& encoding) {
    const CodePage codePage = takeMark(bytes, codePageFrom(encoding));
    if (codePage == CodePage::Utf8) {
        warnOfBadUtf8(context, bytes);
    }
    return decode(bytes, codePage);
}

Value bytesFromText(std::u16string_view text, const Value& encoding, bool withByteOrderMark) {
    const CodePage codePage = codePageFrom(encoding);
    return make<Binary>(
        encode(text, codePage).insert(0, withByteOrderMark ? byteOrderMark(codePage) : ""));
}

std::string_view viewAsUtf8(Context& context, const Value& contents, const Value& encoding,
                            std::string& buffer) {
    if (contents.is(Kind::Text)) {
        codePageFrom(encoding);
        buffer = toUtf8(contents.asText().substr(contents.asText().starts_with(u'\uFEFF') ? 1 : 0));
        return buffer;
    }
    // A file's bytes are not left in memory beside what is made of them.
    const Binary& binary = expectBinary(contents);
    buffer = binary.isHeld() ? std::string() : binary.read(0, binary.size());
    std::string_view bytes = buffer.empty() ? binary.bytes() : buffer;
    const CodePage codePage = takeMark(bytes, documentCodePage(bytes, encoding));
    if (std::optional<std::string> text = recoded(context, bytes, codePage)) {
        buffer = std::move(*text);
        return buffer;
    }
    return bytes;
}

void requireDecodable(std::string_view bytes, const Value& encoding) {
    if (takeMark(bytes, documentCodePage(bytes, encoding)) != CodePage::Utf8) {
        return;
    }
    if (const std::optional<std::size_t> line = lineOfBadUtf8(bytes)) {
        raiseError(Reason::DataFormat, badUtf8Message(*line, ""));
    }
}

Utf8Lines::Utf8Lines(Context& context, const Binary& binary, const Value& encoding)
    : context_(context), binary_(share(binary)) {
    constexpr std::size_t longestMark = 4;
    const std::string start = binary.read(0, longestMark);
    std::string_view rest = start;
    codePage_ = takeMark(rest, documentCodePage(start, encoding));
    position_ = start.size() - rest.size();
}

std::string Utf8Lines::next(std::size_t bytes) {
    std::string lines;
    for (std::size_t length = 0; length == 0 && !isAtEnd(); bytes *= 2) {
        context_.checkCancelled();
        lines = binary_->read(position_, bytes);
        length = position_ + lines.size() == binary_->size() ? lines.size() : lengthOfLines(lines);
        lines.resize(length);
        position_ += length;
    }
    // Only the first of the lines that are wrong is named.
    const Ref<Context> own = context_.sibling();
    if (std::optional<std::string> text = recoded(*own, lines, codePage_, linesRead_)) {
        lines = std::move(*text);
    }
    if (!own->warnings().empty() && !std::exchange(hasWarned_, true)) {
        context_.warn(own->warnings().front());
    }
    linesRead_ += lineOfByte(lines, lines.size()) - 1;
    return lines;
}

/// In no code page is a line break's unit part of another character.
std::size_t Utf8Lines::lengthOfLines(std::string_view bytes) const {
    const std::string lineFeed = encode(u"\n", codePage_);
    const std::string carriageReturn = encode(u"\r", codePage_);
    const std::size_t unit = lineFeed.size();
    const std::size_t whole = bytes.size() / unit * unit;
    for (std::size_t end = whole; end > 0; end -= unit) {
        const std::string_view last = bytes.substr(end - unit, unit);
        // A return at the very end may have its line feed still to come.
        if (last == lineFeed || (last == carriageReturn && end < whole)) {
            return end;
        }
    }
    return 0;
}

} // namespace cascade::m
