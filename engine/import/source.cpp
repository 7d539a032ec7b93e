#include "import/source.h"

#include "core/text/message.h"
#include "core/values/binary.h"
#include "core/values/json.h"
#include "culture/casing.h"
#include "culture/culture.h"
#include "culture/encoding_detection.h"
#include "storage/disk.h"
#include "storage/file_error.h"

#include <algorithm>
#include <array>

namespace cascade {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;
using Topic = Assumption::Topic;

std::string listed(const std::vector<Text>& names) {
    constexpr std::size_t mostShown = 12;
    std::string list;
    for (const Text& name : std::span(names).first(std::min(names.size(), mostShown))) {
        list += message("{}'{}'", list.empty() ? "" : ", ", name);
    }
    return names.size() > mostShown ? message("{} and {} more", list, names.size() - mostShown)
                                    : list;
}

std::size_t choose(const std::vector<Text>& names, const std::optional<Text>& chosen,
                   std::string_view noun, std::size_t likeliest) {
    if (names.empty()) {
        throw FileError(message("The file has no {} with data.", noun));
    }
    const auto found = std::ranges::find(names, chosen.value_or(names[likeliest]));
    if (found == names.end()) {
        throw FileError(
            message("There is no {} '{}'. The file has {}.", noun, *chosen, listed(names)));
    }
    return found - names.begin();
}

void refuseUnreadFormats(std::string_view bytes) {
    struct Unread {
        std::string_view signature;
        std::string_view name;
        std::string_view advice;
    };
    constexpr std::string_view unpack = "Unpack it first, or pack it with gzip or zip";
    constexpr std::string_view exportIt = "Export its table as CSV";
    constexpr auto formats = std::to_array<Unread>({
        {"%PDF-", "a PDF document", exportIt},
        {"PAR1\x15", "a Parquet file", exportIt},
        {"SQLite format 3\0"sv, "a SQLite database", exportIt},
        {"\0\1\0\0Standard "sv, "an Access database", exportIt},
        {"MIME-Version:", "a web archive (MHTML)", "Save it as xlsx or CSV"},
        {"BZh91AY", "a bzip2 archive", unpack},
        {"\xFD"
         "7zXZ",
         "an xz archive", unpack},
        {"7z\xBC\xAF", "a 7-Zip archive", unpack},
        {"\x28\xB5\x2F\xFD", "a Zstandard archive", unpack},
        {"Rar!\x1A", "a RAR archive", unpack},
    });
    for (const auto& [signature, name, advice] : formats) {
        if (bytes.starts_with(signature)) {
            throw FileError(message("This is {}, which cannot be imported. {}.", name, advice));
        }
    }
    constexpr std::size_t tarSignatureAt = 257;
    if (bytes.substr(std::min(tarSignatureAt, bytes.size())).starts_with("ustar") &&
        bytes[tarSignatureAt - 1] == '\0') {
        throw FileError(message("This is a tar archive, which cannot be imported. {}.", unpack));
    }
}

/// From the declaration of an XML file or the `meta` element of a web page.
std::optional<CodePage> declaredCodePage(std::string_view bytes) {
    constexpr std::size_t headLength = 2'048;
    const std::string_view head = bytes.substr(0, bytes.starts_with('<') ? headLength : 0);
    for (const std::string_view key : {"encoding="sv, "charset="sv}) {
        if (const std::size_t at = head.find(key); at != std::string_view::npos) {
            std::string_view name = head.substr(at + key.size());
            name.remove_prefix(std::min(name.find_first_not_of("\"'"), name.size()));
            return codePageNamed(name.substr(0, name.find_first_of("\"'> ;")));
        }
    }
    return std::nullopt;
}

CodePage settleEncoding(Source& source, std::string_view bytes) {
    if (const std::optional<CodePage> chosen = source.request.choices.encoding) {
        if (!isKnownCodePage(*chosen)) {
            throw FileError(message("{} is not a known code page.", static_cast<int>(*chosen)));
        }
        return *chosen;
    }
    const CodePage found = detectCodePage(bytes, windowsCodePageOf(source.request.locale->tag()));
    if (!byteOrderMark(found).empty()) {
        return found;
    }
    if (const auto declared = declaredCodePage(bytes);
        declared && byteOrderMark(*declared).empty()) {
        return *declared;
    }
    source.plan.assume(Topic::Encoding, message("The file is not UTF-8. Assumed the code page {}.",
                                                static_cast<int>(found)));
    return found;
}

std::u16string decodeText(Source& source, std::string_view bytes) {
    const CodePage encoding = settleEncoding(source, bytes);
    source.plan.used.encoding = encoding;
    std::u16string text = decodeMarked(bytes, encoding);
    // Old programs fill the last block of a file with NUL.
    const std::size_t end = text.find_last_not_of(u"\0\x1A \t\r\n"sv);
    if (end == std::u16string::npos) {
        throw FileError("The file is empty.");
    }
    if (const std::size_t nul = text.find(u'\0'); nul < end) {
        const std::string before = toUtf8(std::u16string_view(text).substr(0, nul));
        throw FileError(
            message("This is not text, nor an Excel workbook: line {} has a NUL character.",
                    lineOfByte(before, before.size())));
    }
    const bool isUtf8 = markedCodePage(bytes).value_or(encoding) == CodePage::Utf8;
    if (const auto line = isUtf8 ? lineOfBadUtf8(bytes) : std::nullopt) {
        source.plan.assume(Topic::Encoding,
                           message("Line {} has bytes that are not UTF-8. Assumed that the file is "
                                   "damaged there, and put U+FFFD in their place.",
                                   *line));
    }
    return text;
}

bool isJson(std::u16string_view text) {
    try {
        readJson(toUtf8(text));
        return true;
    } catch (const BadJson&) {
        return false;
    }
}

/// A heading may begin with `<` too, as `<5 years` does.
std::optional<DataFormat> markupFormatOf(std::u16string_view text) {
    if (!text.starts_with(u'<') || !text.ends_with(u'>')) {
        return std::nullopt;
    }
    const auto has = [text](std::u16string_view part) {
        return findIgnoringCase(text, part) != std::u16string_view::npos;
    };
    if (has(u"<html") || (has(u"<table") && (has(u"<td") || has(u"<th>")))) {
        return DataFormat::Html;
    }
    if (has(u"urn:schemas-microsoft-com:office:spreadsheet")) {
        throw FileError("This is an XML Spreadsheet 2003, which cannot be imported. Open it in "
                        "Excel or LibreOffice, and save it as xlsx.");
    }
    if (has(u"urn:oasis:names:tc:opendocument")) {
        throw FileError("This is a flat OpenDocument file, which cannot be imported. Open it in "
                        "LibreOffice, and save it as xlsx.");
    }
    return has(u"</") || has(u"/>") ? std::optional(DataFormat::Xml) : std::nullopt;
}

DataFormat formatOfText(std::u16string_view text, const fs::path& name) {
    const auto is = [extension = toUtf16(name.extension().string())](std::u16string_view other) {
        return equalsIgnoringCase(extension, other);
    };
    const std::u16string_view body = trimWhiteSpace(text);
    if (const std::optional<DataFormat> markup = markupFormatOf(body)) {
        return *markup;
    }
    if (is(u".xml") && body.starts_with(u'<')) {
        return DataFormat::Xml;
    }
    if (is(u".jsonl") || is(u".ndjson")) {
        return DataFormat::JsonLines;
    }
    if (!is(u".json") && !body.starts_with(u'{') && !body.starts_with(u'[')) {
        return DataFormat::Delimited;
    }
    const std::u16string_view firstLine = body.substr(0, body.find_first_of(u"\r\n"));
    if (firstLine != body && isJson(firstLine)) {
        return DataFormat::JsonLines;
    }
    return is(u".json") || isJson(body) ? DataFormat::Json : DataFormat::Delimited;
}

void addTextSteps(Source& source, std::string_view bytes, const fs::path& name) {
    const std::u16string text = decodeText(source, bytes);
    switch (source.plan.format = formatOfText(text, name)) {
    case DataFormat::Delimited:
        addDelimitedSteps(source, text);
        break;
    case DataFormat::Xml:
        addXmlSteps(source);
        break;
    case DataFormat::Html:
        addHtmlSteps(source);
        break;
    default:
        addJsonSteps(source);
    }
}

/// Of the whole rows at the start of some delimited text: up to the last line break outside quotes.
std::size_t lengthOfRows(std::string_view bytes) {
    std::size_t outside = 0;
    std::size_t anywhere = 0;
    bool isQuoted = false;
    const char lineEnd = bytes.find('\n') == std::string_view::npos ? '\r' : '\n';
    for (std::size_t index = 0; index + 1 < bytes.size(); ++index) {
        isQuoted = isQuoted != (bytes[index] == '"');
        if (bytes[index] == lineEnd) {
            // In little-endian UTF-16, the zero after it is its own.
            anywhere = index + (index % 2 == 0 && bytes[index + 1] == '\0' ? 2 : 1);
            outside = isQuoted ? outside : anywhere;
        }
    }
    // A lone inch mark is no quote.
    return outside > bytes.size() / 2 ? outside : anywhere;
}

/// The whole file, or the first rows of delimited text that is too long to hold.
std::string bytesToExamine(Source& source) {
    constexpr std::size_t sampleBytes = std::size_t{4} << 20;
    const fs::path& file = source.request.file;
    if (OpenFile(file).size() > StreamSizes().heldBytes) {
        std::string start = readStartOfFile(file, sampleBytes);
        constexpr std::size_t headLength = 1'024;
        const std::u16string head = decodeMarked(start.substr(0, headLength), CodePage::Latin1);
        const bool isDelimited = !start.starts_with("PK") && !start.starts_with("\x1F\x8B") &&
                                 !start.starts_with("\xD0\xCF\x11\xE0") &&
                                 trimWhiteSpace(head).find_first_of(u"{[<") != 0;
        if (const std::size_t length = isDelimited ? lengthOfRows(start) : 0; length > 0) {
            start.resize(length);
            source.query.lookOnlyAtFirst(length);
            source.plan.isSampled = true;
            return start;
        }
    }
    return readWholeFile(file);
}

} // namespace

std::size_t Source::chooseItem(std::string_view noun, std::size_t likeliest) {
    const std::size_t index = choose(plan.items, request.choices.item, noun, likeliest);
    plan.used.item = plan.items[index];
    if (!request.choices.item && plan.items.size() > 1) {
        plan.assume(Topic::Item, message("Took the {} '{}' of {}.", noun, plan.items[index],
                                         listed(plan.items)));
    }
    return index;
}

std::size_t Source::chooseMember(std::size_t likeliest) {
    const std::size_t index = choose(plan.members, request.choices.member, "member", likeliest);
    plan.used.member = plan.members[index];
    if (!request.choices.member && plan.members.size() > 1) {
        plan.assume(Topic::Member, message("Took the file '{}' of {}.", plan.members[index],
                                           listed(plan.members)));
    }
    return index;
}

void addSourceSteps(Source& source) {
    std::string bytes = bytesToExamine(source);
    fs::path name = source.request.file.filename();
    const auto unpackedBytes = [&source] {
        return std::string(source.query.run().result.value.as<Binary>().bytes());
    };
    const auto isZip = [&bytes] {
        return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
    };
    if (const std::optional<Text> member = isZip() ? addZipSteps(source) : std::nullopt) {
        bytes = unpackedBytes();
        name = member->utf8();
    }
    if (bytes.starts_with("\x1F\x8B")) {
        source.query.apply("Unpacked", "Binary.Decompress", "Compression.GZip");
        bytes = unpackedBytes();
        name = name.stem();
    }
    refuseUnreadFormats(bytes);
    if (isZip() || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        source.plan.format = DataFormat::Spreadsheet;
        addSheetSteps(source);
    } else {
        addTextSteps(source, bytes, name);
    }
}

} // namespace cascade
