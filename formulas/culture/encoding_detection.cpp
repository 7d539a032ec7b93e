#include "culture/encoding_detection.h"

#include "core/runtime/cancel_ticker.h"
#include "core/text/unicode.h"
#include "culture/characters.h"
#include "culture/icu_calls.h"

#include <unicode/ucsdet.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <vector>

namespace cascade {
namespace {

/// Text in a Latin script has a zero in one half of most of its UTF-16 units.
std::optional<CodePage> unmarkedUtf16(std::string_view sample) {
    std::array<std::size_t, 2> zeros{};
    for (std::size_t position = 0; position < sample.size(); ++position) {
        zeros[position % 2] += sample[position] == '\0' ? 1 : 0;
    }
    const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
    if (more * 20 <= sample.size() || fewer * 4 > more) {
        return std::nullopt;
    }
    const bool isLittleEndian = zeros[1] > zeros[0];
    // A few stray zeros in single-byte text do not pair with its line ends.
    const std::string_view wideLineEnd(isLittleEndian ? "\n\0" : "\0\n", 2);
    if (sample.find('\n') != std::string_view::npos &&
        sample.find(wideLineEnd) == std::string_view::npos) {
        return std::nullopt;
    }
    return isLittleEndian ? CodePage::Utf16 : CodePage::Utf16BigEndian;
}

/// Accented Latin letters stand alone or among plain ones, while other scripts make whole words of
/// high bytes.
bool looksLatin(std::string_view sample) {
    constexpr std::size_t longestInWord = 3;
    const auto isLetterAt = [sample](std::size_t position) {
        return position < sample.size() &&
               isAsciiLetter(static_cast<unsigned char>(sample[position]));
    };
    std::size_t latin = 0;
    std::size_t other = 0;
    for (std::size_t start = 0, end = 0; start < sample.size(); start = end + 1) {
        for (end = start; end < sample.size() && isHighByte(sample[end]); ++end) {
        }
        const std::size_t length = end - start;
        const bool isInWord = length <= longestInWord && (isLetterAt(start - 1) || isLetterAt(end));
        (length == 1 || isInWord ? latin : other) += length;
    }
    return latin > other;
}

/// ICU reports the ISO sibling of a Windows code page unless it sees a byte that only Windows has.
CodePage windowsSiblingOf(CodePage codePage) {
    constexpr std::pair<int, int> siblings[] = {{28591, 1252}, {28592, 1250}, {28597, 1253},
                                                {28598, 1255}, {28599, 1254}, {51949, 949}};
    const auto* found =
        std::ranges::find(siblings, static_cast<int>(codePage), &std::pair<int, int>::first);
    return found == std::end(siblings) ? codePage : static_cast<CodePage>(found->second);
}

struct Guess {
    CodePage codePage = CodePage::Windows1252;
    int confidence = 0; ///< Up to 100.
};

/// The legacy code pages that ICU thinks possible.
std::vector<Guess> guessesAt(std::string_view sample) {
    const IcuHandle<UCharsetDetector> detector(callIcu(ucsdet_open), ucsdet_close);
    callIcu(ucsdet_setText, detector.get(), sample.data(),
            static_cast<std::int32_t>(sample.size()));
    std::int32_t count = 0;
    UErrorCode status = U_ZERO_ERROR;
    const UCharsetMatch** matches = ucsdet_detectAll(detector.get(), &count, &status);
    std::vector<Guess> guesses;
    for (std::int32_t index = 0; index < count; ++index) {
        const auto named = codePageNamed(callIcu(ucsdet_getName, matches[index]));
        if (named && byteOrderMark(*named).empty()) {
            guesses.push_back(
                {windowsSiblingOf(*named), callIcu(ucsdet_getConfidence, matches[index])});
        }
    }
    return guesses;
}

bool isLatinScript(CodePage codePage) {
    constexpr std::array latin{1250, 1252, 1254, 1257, 1258};
    return std::ranges::count(latin, static_cast<int>(codePage)) > 0;
}

/// The second byte of an East Asian character can be a plain letter, so those may look Latin.
bool couldBeIn(CodePage codePage, std::string_view sample) {
    const std::u16string text = decode(sample, codePage);
    const bool hasPairsOfBytes = text.size() < sample.size();
    // The sample may end in the middle of a character.
    return text.find(u'\uFFFD') >= text.size() - 1 &&
           (hasPairsOfBytes || isLatinScript(codePage) == looksLatin(sample));
}

/// The wrong code page puts signs in the middle of words, as in `Łom¿a`.
std::size_t signsInWords(CodePage codePage, std::string_view sample) {
    const std::u16string text = decode(sample, codePage);
    std::size_t count = 0;
    for (std::size_t at = 1; at + 1 < text.size(); ++at) {
        const bool isSign = text[at] >= 0x80 && !isLetter(text[at]);
        count += isSign && isAsciiLetter(text[at - 1]) && isAsciiLetter(text[at + 1]) ? 1 : 0;
    }
    return count;
}

CodePage likeliestLegacyCodePage(std::string_view sample, CodePage usual) {
    constexpr int leadOfWestern = 15;
    constexpr int leadOfUsual = 40; // On a few short words, ICU is this confident by chance.
    constexpr int leastConfidence = 10;
    const bool isLatin = looksLatin(sample);
    const bool favoursUsual = usual != CodePage::Windows1252 && couldBeIn(usual, sample);
    const CodePage favourite = favoursUsual ? usual : CodePage::Windows1252;
    const int lead = favoursUsual ? leadOfUsual : leadOfWestern;

    const std::size_t signsOfUsual = favoursUsual ? signsInWords(usual, sample) : 0;
    CodePage best = favourite;
    int bestScore = favoursUsual || isLatin ? lead : leastConfidence;
    for (const auto& [candidate, confidence] : guessesAt(sample)) {
        const int score = confidence + (candidate == favourite ? lead : 0);
        // ICU is sure of East Asian text, even where that looks Latin.
        const bool isSure = candidate != CodePage::Windows1252 && confidence == 100;
        const bool readsWorse = favoursUsual && signsInWords(candidate, sample) > signsOfUsual;
        if ((isSure || isLatin == isLatinScript(candidate)) && !readsWorse && score > bestScore) {
            best = candidate;
            bestScore = score;
        }
    }
    return best;
}

/// Legacy text is seldom valid UTF-8 by chance, so text that mostly is has only been damaged.
bool isMostlyUtf8(std::string_view sample) {
    constexpr std::size_t wholePerBroken = 2;
    const auto* units = reinterpret_cast<const std::uint8_t*>(sample.data());
    std::size_t whole = 0;
    std::size_t broken = 0;
    CancelTicker ticker;
    for (std::size_t position = 0; position < sample.size();) {
        ticker.pass();
        UChar32 character = 0;
        U8_NEXT(units, position, sample.size(), character);
        whole += character > 0x7F ? 1 : 0;
        broken += character < 0 ? 1 : 0;
    }
    return whole > broken * wholePerBroken;
}

/// The lines that have more than ASCII, which are all that tell code pages apart.
std::string tellingLines(std::string_view bytes, std::size_t enough) {
    std::string lines;
    while (!bytes.empty() && lines.size() < enough) {
        const std::string_view line = bytes.substr(0, std::min(bytes.find('\n'), enough - 1) + 1);
        if (std::ranges::any_of(line, isHighByte)) {
            lines += line;
        }
        bytes.remove_prefix(line.size());
    }
    return lines;
}

} // namespace

CodePage windowsCodePageOf(std::string_view tag) {
    // The longest prefix that fits counts.
    constexpr std::pair<int, std::string_view> prefixes[] = {
        {1250, " bs- cs- hr- hu- pl- ro- sk- sl- sq- sr-Latn- "},
        {1251, " be- bg- kk- ky- mk- mn- ru- sr- tg- tt- uk- "},
        {1253, " el- "},
        {1254, " az- tr- uz- "},
        {1255, " he- "},
        {1256, " ar- fa- ur- "},
        {1257, " et- lt- lv- "},
        {1258, " vi- "},
        {874, " th- "},
        {932, " ja- "},
        {949, " ko- "},
        {950, " zh-Hant- zh-HK- zh-MO- zh-TW- "},
        {936, " zh- "}};
    const std::string sought = ' ' + std::string(tag) + '-';
    for (std::size_t end = sought.size() - 1; end != std::string::npos;
         end = sought.rfind('-', end - 1)) {
        for (const auto& [number, list] : prefixes) {
            if (list.find(sought.substr(0, end + 1) + ' ') != std::string_view::npos) {
                return CodePage{number};
            }
        }
    }
    return CodePage::Windows1252;
}

CodePage detectCodePage(std::string_view bytes, CodePage usual) {
    constexpr std::size_t sampleSize = 8'000;
    if (const auto marked = markedCodePage(bytes)) {
        return *marked;
    }
    if (const auto wide = unmarkedUtf16(bytes.substr(0, sampleSize))) {
        return *wide;
    }
    if (isValidUtf8(bytes)) {
        return CodePage::Utf8;
    }
    return isMostlyUtf8(bytes) ? CodePage::Utf8
                               : likeliestLegacyCodePage(tellingLines(bytes, sampleSize), usual);
}

} // namespace cascade
