#include "culture/encoding.h"

#include "core/runtime/cancel_ticker.h"
#include "core/text/unicode.h"
#include "culture/icu_calls.h"

#include <unicode/ucnv.h>
#include <unicode/ucnv_cb.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace cascade {
namespace {

using namespace std::string_view_literals;

struct NamedCodePage {
    int number = 0;
    const char* name = "";
};

/// Those that ICU knows by neither `windows-N` nor `ibm-N`, and those that headers name.
constexpr NamedCodePage namedCodePages[] = {
    {65001, "UTF-8"},
    {1200, "UTF-16LE"},
    {1201, "UTF-16BE"},
    {12000, "UTF-32LE"},
    {12001, "UTF-32BE"},
    {65000, "UTF-7"},
    {20127, "US-ASCII"},
    {28591, "ISO-8859-1"},
    {28592, "ISO-8859-2"},
    {28593, "ISO-8859-3"},
    {28594, "ISO-8859-4"},
    {28595, "ISO-8859-5"},
    {28596, "ISO-8859-6"},
    {28597, "ISO-8859-7"},
    {28598, "ISO-8859-8"},
    {28599, "ISO-8859-9"},
    {28603, "ISO-8859-13"},
    {28605, "ISO-8859-15"},
    {1250, "windows-1250"},
    {1251, "windows-1251"},
    {1252, "windows-1252"},
    {1253, "windows-1253"},
    {1254, "windows-1254"},
    {1255, "windows-1255"},
    {1256, "windows-1256"},
    {1257, "windows-1257"},
    {1258, "windows-1258"},
    {874, "windows-874"},
    {932, "Shift_JIS"},
    {936, "GBK"},
    {936, "GB2312"},
    {949, "windows-949"},
    {950, "Big5"},
    {437, "IBM437"},
    {850, "IBM850"},
    {852, "IBM852"},
    {866, "IBM866"},
    {10000, "macintosh"},
    {10007, "x-mac-cyrillic"},
    {20866, "KOI8-R"},
    {21866, "KOI8-U"},
    {20932, "EUC-JP"},
    {51932, "EUC-JP"},
    {50220, "ISO-2022-JP"},
    {51949, "EUC-KR"},
    {54936, "GB18030"},
    {10029, "x-mac-centraleurroman"},
};

/// Longer marks come first: UTF-32's begins with UTF-16's.
constexpr std::pair<CodePage, std::string_view> marks[] = {
    {CodePage::Utf32, "\xFF\xFE\0\0"sv},    {CodePage::Utf32BigEndian, "\0\0\xFE\xFF"sv},
    {CodePage::Utf8, "\xEF\xBB\xBF"},       {CodePage::Utf16, "\xFF\xFE"},
    {CodePage::Utf16BigEndian, "\xFE\xFF"},
};

/// Null for an unknown name.
IcuHandle<UConverter> tryToOpen(const std::string& name) {
    UErrorCode status = U_ZERO_ERROR;
    return {ucnv_open(name.c_str(), &status), ucnv_close};
}

IcuHandle<UConverter> tryToOpen(CodePage codePage) {
    const int number = static_cast<int>(codePage);
    const auto* named = std::ranges::find(namedCodePages, number, &NamedCodePage::number);
    if (named != std::end(namedCodePages)) {
        return tryToOpen(named->name);
    }
    auto converter = tryToOpen("windows-" + std::to_string(number));
    // Only below 1200 do IBM's numbers agree with Microsoft's.
    const bool mayBeIbm = !converter && number > 0 && number < static_cast<int>(CodePage::Utf16);
    return mayBeIbm ? tryToOpen("ibm-" + std::to_string(number)) : std::move(converter);
}

IcuHandle<UConverter> open(CodePage codePage) {
    auto converter = tryToOpen(codePage);
    if (!converter) {
        throw std::invalid_argument("There is no code page " +
                                    std::to_string(static_cast<int>(codePage)) + ".");
    }
    return converter;
}

/// ICU's own substitute for a single byte is a control character.
void writeReplacement(const void*, UConverterToUnicodeArgs* arguments, const char*, std::int32_t,
                      UConverterCallbackReason reason, UErrorCode* status) {
    if (reason <= UCNV_IRREGULAR) {
        *status = U_ZERO_ERROR;
        ucnv_cbToUWriteUChars(arguments, u"\uFFFD", 1, 0, status);
    }
}

/// Runs `ucnv_toUnicode` or `ucnv_fromUnicode` over input of any length.
template <typename Output, typename Input, typename Convert>
Output converted(Input input, UConverter* converter, Convert convert) {
    constexpr std::ptrdiff_t largestStep = 1 << 20;
    Output output;
    std::array<typename Output::value_type, 4096> buffer{};
    const auto* next = input.data();
    const auto* const end = next + input.size();
    CancelTicker ticker;
    for (UErrorCode status = U_BUFFER_OVERFLOW_ERROR;
         next != end || status == U_BUFFER_OVERFLOW_ERROR;) {
        ticker.pass(buffer.size());
        const auto* const stop = next + std::min(end - next, largestStep);
        auto* written = buffer.data();
        status = U_ZERO_ERROR;
        convert(converter, &written, buffer.end(), &next, stop, nullptr, stop == end, &status);
        checkIcu(status == U_BUFFER_OVERFLOW_ERROR ? U_ZERO_ERROR : status);
        output.append(buffer.data(), written);
    }
    return output;
}

} // namespace

bool isKnownCodePage(CodePage codePage) {
    return codePage == CodePage::Utf8 || tryToOpen(codePage) != nullptr;
}

std::optional<CodePage> codePageNamed(std::string_view name) {
    const auto canonical = [](const std::string& alias) -> std::string_view {
        UErrorCode status = U_ZERO_ERROR;
        const char* first = ucnv_getAlias(alias.c_str(), 0, &status);
        return first != nullptr ? first : "";
    };
    const std::string_view sought = canonical(std::string(name));
    if (sought == "UTF-16" || sought == "UTF-32") {
        return sought == "UTF-16" ? CodePage::Utf16 : CodePage::Utf32;
    }
    for (const NamedCodePage& known : namedCodePages) {
        if (!sought.empty() && canonical(known.name) == sought) {
            return static_cast<CodePage>(known.number);
        }
    }
    return std::nullopt;
}

std::u16string decode(std::string_view bytes, CodePage codePage) {
    if (codePage == CodePage::Utf8) {
        return toUtf16(bytes);
    }
    if (codePage == CodePage::Ascii) {
        std::u16string text(bytes.size(), u'\0');
        std::ranges::transform(bytes, text.begin(),
                               [](char byte) { return isHighByte(byte) ? '?' : byte; });
        return text;
    }
    const auto converter = open(codePage);
    callIcu(ucnv_setToUCallBack, converter.get(), writeReplacement, nullptr, nullptr, nullptr);
    return converted<std::u16string>(bytes, converter.get(), ucnv_toUnicode);
}

std::string encode(std::u16string_view text, CodePage codePage) {
    if (codePage == CodePage::Utf8) {
        return toUtf8(text);
    }
    const auto converter = open(codePage);
    if (byteOrderMark(codePage).empty()) {
        ucnv_setFallback(converter.get(), 1);
        callIcu(ucnv_setSubstString, converter.get(), u"?", 1);
    }
    return converted<std::string>(text, converter.get(), ucnv_fromUnicode);
}

std::string_view byteOrderMark(CodePage codePage) {
    for (const auto& [marked, mark] : marks) {
        if (marked == codePage) {
            return mark;
        }
    }
    return {};
}

std::optional<CodePage> markedCodePage(std::string_view bytes) {
    for (const auto& [marked, mark] : marks) {
        if (bytes.starts_with(mark)) {
            return marked;
        }
    }
    return std::nullopt;
}

std::u16string decodeMarked(std::string_view bytes, CodePage unmarked) {
    const std::optional<CodePage> marked = markedCodePage(bytes);
    return marked ? decode(bytes.substr(byteOrderMark(*marked).size()), *marked)
                  : decode(bytes, unmarked);
}

bool isValidUtf8(std::string_view bytes) {
    constexpr std::uint64_t highBits = 0x8080'8080'8080'8080;
    const auto* units = reinterpret_cast<const std::uint8_t*>(bytes.data());
    const std::size_t size = bytes.size();
    CancelTicker ticker;
    for (std::size_t position = 0; position < size;) {
        std::uint64_t word = highBits;
        if (size - position >= sizeof word) {
            std::memcpy(&word, units + position, sizeof word);
        }
        if ((word & highBits) == 0) {
            position += sizeof word;
            continue;
        }
        ticker.pass();
        UChar32 character = 0;
        U8_NEXT(units, position, size, character);
        if (character < 0) {
            return false;
        }
    }
    return true;
}

std::size_t lineOfByte(std::string_view bytes, std::size_t offset) {
    std::size_t line = 1;
    const std::string_view before = bytes.substr(0, offset);
    for (const char end : {'\n', '\r'}) {
        for (std::size_t at = before.find(end); at != std::string_view::npos;
             at = before.find(end, at + 1)) {
            line += end == '\r' && bytes.substr(at + 1).starts_with('\n') ? 0 : 1;
        }
    }
    return line;
}

std::optional<std::size_t> lineOfBadUtf8(std::string_view bytes) {
    if (isValidUtf8(bytes)) {
        return std::nullopt;
    }
    const std::string mended = toUtf8(toUtf16(bytes));
    return lineOfByte(bytes, std::ranges::mismatch(bytes, mended).in1 - bytes.begin());
}

} // namespace cascade
