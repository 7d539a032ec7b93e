#include "culture/date_parsing.h"

#include "culture/calendar.h"
#include "culture/moment_parts.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

namespace cascade {
namespace {

using Digits = TextCursor::Digits;

/// `yyyy-MM-dd`, perhaps with `HH:mm:ss`, as most dates in files are.
std::optional<ParsedMoment> readPlainIso(std::u16string_view text) {
    constexpr std::u16string_view shape = u"0000-00-00T00:00:00";
    constexpr std::size_t dateLength = 10;
    if (text.size() != dateLength && text.size() != shape.size()) {
        return std::nullopt;
    }
    for (std::size_t position = 0; position < text.size(); ++position) {
        const char16_t unit = text[position];
        if (shape[position] == u'0' ? !isAsciiDigit(unit)
                                    : unit != shape[position] && (position != 10 || unit != u' ')) {
            return std::nullopt;
        }
    }
    const auto pair = [text](std::size_t at) {
        return (text[at] - u'0') * 10 + text[at + 1] - u'0';
    };
    ParsedMoment moment{.date = Date::fromCivil(pair(0) * 100 + pair(2), pair(5), pair(8))};
    if (text.size() > dateLength) {
        if (pair(11) > 23 || pair(14) > 59 || pair(17) > 59) {
            return std::nullopt;
        }
        moment.time = Time{((pair(11) * 60 + pair(14)) * 60 + pair(17)) * ticksPerSecond};
    }
    return moment.date ? std::optional(moment) : std::nullopt;
}

bool beginsAsIso(std::u16string_view text) {
    TextCursor cursor(trimWhiteSpace(text));
    return cursor.takeDigits(4, 4) && cursor.take(u'-') && cursor.takeDigits(2, 2) &&
           cursor.take(u'-');
}

/// Chinese, Japanese, Korean and Thai set words side by side.
bool continuesWord(char16_t unit) {
    const CharacterCategory category = categoryOf(unit);
    const bool isCased = category == CharacterCategory::UppercaseLetter ||
                         category == CharacterCategory::LowercaseLetter;
    return isCased || (category == CharacterCategory::OtherLetter && unit < u'\u0E00');
}

enum class Meaning : std::uint8_t { None, Month, DayOfWeek, HalfOfDay, Universal, Filler };

/// The longest of the words offered with which a text begins. The first wins a tie.
class WordMatch {
public:
    explicit WordMatch(std::u16string_view text) : text_(text) {}

    void offer(std::u16string_view word, Meaning wordMeaning, int wordIndex = 0) {
        // An abbreviation may come with or without its point.
        word.remove_suffix(word.ends_with(u'.') ? 1 : 0);
        if (word.size() > length && startsWithIgnoringCase(text_, word) &&
            (word.size() == text_.size() || !continuesWord(text_[word.size()]))) {
            length = word.size();
            meaning = wordMeaning;
            index = wordIndex;
        }
    }

    void offerAll(std::span<const std::u16string> words, Meaning wordMeaning) {
        for (std::size_t each = 0; each < words.size(); ++each) {
            offer(words[each], wordMeaning, static_cast<int>(each));
        }
    }

    /// The words of a format that are no specifiers, such as the `de` of Spanish.
    void offerLiteralsOf(std::u16string_view format) {
        bool isQuoted = false;
        for (std::size_t start = 0, end = 0; start < format.size(); start = end + 1) {
            const auto isLiteral = [&](char16_t unit) {
                return unit != u'\'' && unit != u' ' && (isQuoted || unit > u'\x7F');
            };
            for (end = start; end < format.size() && isLiteral(format[end]);) {
                ++end;
            }
            offer(format.substr(start, end - start), Meaning::Filler);
            isQuoted = isQuoted != (end < format.size() && format[end] == u'\'');
        }
    }

    std::size_t length = 0;
    Meaning meaning = Meaning::None;
    int index = 0;

private:
    std::u16string_view text_;
};

/// Collects the numbers and words of a text, and then decides what the numbers are.
class FreeReader {
public:
    FreeReader(std::u16string_view text, const DateSymbols& symbols)
        : cursor_(text), symbols_(symbols),
          calendar_(beginsAsIso(text) ? Calendar::Gregorian : symbols.calendar) {}

    std::optional<ParsedMoment> read(int currentYear) {
        for (cursor_.skipSpace(); !cursor_.atEnd(); cursor_.skipSpace()) {
            if (!readItem()) {
                return std::nullopt;
            }
        }
        const bool isWhole = last_ != Item::Separator && placeNumbers() &&
                             (parts_.hour || !parts_.isAfternoon) &&
                             (parts_.month || (!parts_.year && !parts_.day));
        return isWhole ? parts_.assemble(calendar_, currentYear) : std::nullopt;
    }

private:
    enum class Item : std::uint8_t { None, DatePart, Separator, Time };

    bool readItem() {
        if (cursor_.atDigit()) {
            return readNumber();
        }
        const char16_t unit = cursor_.peek();
        if (unit == u'+' || ((unit == u'-' || unit == u'−') && last_ == Item::Time)) {
            const bool mayFollow = last_ != Item::Separator && !hasWrittenOffset_;
            hasWrittenOffset_ = true;
            parts_.offsetMinutes = takeOffset(cursor_);
            return mayFollow && parts_.offsetMinutes;
        }
        if (cursor_.takeAnyOf(u"/-")) {
            return std::exchange(last_, Item::Separator) == Item::DatePart;
        }
        if (cursor_.takeAnyOf(u".,،")) {
            return last_ != Item::None;
        }
        return readWord();
    }

    bool readNumber() {
        constexpr std::size_t longestNumber = 4;
        const Digits number = *cursor_.takeDigits(1, longestNumber);
        if (cursor_.atDigit()) {
            return false;
        }
        if (takeTimeSeparator()) {
            return readTime(number);
        }
        TextCursor ahead = cursor_;
        ahead.skipSpace();
        const bool isBeforeWord = isLetter(ahead.peek());
        if (std::optional<int>* part = isBeforeWord ? takeLabel(ahead) : nullptr) {
            cursor_ = ahead;
            last_ = Item::DatePart;
            return settle(*part, part == &parts_.year ? yearOf(number) : number.value);
        }
        // `5 PM`
        if (isBeforeWord && !parts_.hour && number.count <= 2 && last_ != Item::Separator &&
            !isHalfOfDayFirst() && halfOfDayAt(ahead.rest()).length > 0) {
            parts_.hour = number.value;
            last_ = Item::Time;
            return true;
        }
        if (count_ == numbers_.size()) {
            return false;
        }
        numbers_[count_++] = number;
        last_ = Item::DatePart;
        return true;
    }

    /// `오후 2:30`: the number before the word is then no hour.
    bool isHalfOfDayFirst() const { return symbols_.longTime.starts_with(u't'); }

    /// Where a point separates both dates and times, the date comes first.
    bool takeTimeSeparator() {
        const bool isOwn = symbols_.timeSeparator != symbols_.dateSeparator ||
                           count_ + (parts_.month ? 1 : 0) == numbers_.size() || isTimeAlone();
        return cursor_.atDigit(1) &&
               (cursor_.take(u':') || (isOwn && cursor_.take(symbols_.timeSeparator)));
    }

    /// At the first point of `14.30` or `14.30.05`. A date has a point at its end, or a full year.
    bool isTimeAlone() const {
        TextCursor ahead = cursor_;
        const auto takePart = [&] { return ahead.take(u'.') && ahead.takeDigits(2, 2); };
        return last_ == Item::None && takePart() &&
               (ahead.atEnd() || (takePart() && ahead.atEnd()));
    }

    std::optional<int>* takeLabel(TextCursor& cursor) {
        const std::pair<std::u16string_view, std::optional<int>*> labels[] = {
            {u"年년", &parts_.year},   {u"月월", &parts_.month},  {u"日일", &parts_.day},
            {u"時时시", &parts_.hour}, {u"分분", &parts_.minute}, {u"秒초", &parts_.second}};
        for (const auto& [units, part] : labels) {
            if (cursor.takeAnyOf(units)) {
                return part;
            }
        }
        return nullptr;
    }

    bool readTime(Digits hour) {
        const auto minute = cursor_.takeDigits(1, 2);
        if (parts_.hour || hour.count > 2 || !minute) {
            return false;
        }
        parts_.hour = hour.value;
        parts_.minute = minute->value;
        if (cursor_.atDigit(1) && (cursor_.take(u':') || cursor_.take(symbols_.timeSeparator))) {
            parts_.second = cursor_.takeDigits(1, 2).value_or(Digits()).value;
            if (cursor_.atDigit(1) && cursor_.takeAnyOf(u".,")) {
                parts_.fraction = takeFraction(cursor_, SIZE_MAX);
            }
        }
        last_ = Item::Time;
        return !cursor_.atDigit();
    }

    WordMatch halfOfDayAt(std::u16string_view text) const {
        WordMatch match(text);
        for (const DateSymbols* symbols : {&symbols_, &Culture::invariant().dates()}) {
            match.offer(symbols->am, Meaning::HalfOfDay, 0);
            match.offer(symbols->pm, Meaning::HalfOfDay, 1);
        }
        match.offer(u"a.m.", Meaning::HalfOfDay, 0);
        match.offer(u"p.m.", Meaning::HalfOfDay, 1);
        return match;
    }

    /// `mar` is both Tuesday and March in Spanish: it is the day if a month is still to come.
    bool isDayName(const WordMatch& month) const {
        WordMatch day(cursor_.rest());
        day.offerAll(symbols_.shortDays, Meaning::DayOfWeek);
        const auto numbersAhead = [&] {
            const std::u16string_view rest = cursor_.rest().substr(day.length);
            return std::ranges::count_if(rest, isLetter) > 2 || std::ranges::count(rest, u'/') > 1;
        };
        return day.length > 0 && day.length == month.length && last_ == Item::None &&
               numbersAhead();
    }

    WordMatch matchWord() const {
        WordMatch match = halfOfDayAt(cursor_.rest());
        const DateSymbols& english = Culture::invariant().dates();
        for (const DateSymbols* symbols : {&symbols_, &english}) {
            WordMatch withMonths = match;
            for (const auto* names : {&symbols->months, &symbols->genitiveMonths,
                                      &symbols->shortMonths, &symbols->shortGenitiveMonths}) {
                withMonths.offerAll(*names, Meaning::Month);
            }
            if (symbols->calendar == calendar_ || calendar_ == Calendar::Buddhist) {
                match = isDayName(withMonths) ? match : withMonths;
            }
            match.offerAll(symbols->days, Meaning::DayOfWeek);
            match.offerAll(symbols->shortDays, Meaning::DayOfWeek);
        }
        for (const std::u16string_view word : {u"Z", u"GMT", u"UTC"}) {
            match.offer(word, Meaning::Universal);
        }
        match.offer(u"T", Meaning::Filler);
        match.offer(symbols_.era, Meaning::Filler);
        for (const std::u16string* format :
             {&symbols_.longDate, &symbols_.shortDate, &symbols_.yearMonth, &symbols_.longTime}) {
            match.offerLiteralsOf(*format);
        }
        return match;
    }

    bool readWord() {
        const WordMatch match = matchWord();
        cursor_.skip(match.length);
        switch (match.meaning) {
        case Meaning::Month:
            last_ = Item::DatePart;
            return !std::exchange(parts_.month, match.index + 1);
        case Meaning::DayOfWeek:
            last_ = Item::DatePart;
            return settle(parts_.dayOfWeek, match.index);
        case Meaning::HalfOfDay:
            return !std::exchange(parts_.isAfternoon, match.index == 1);
        case Meaning::Universal:
            return !std::exchange(parts_.offsetMinutes, 0);
        case Meaning::Filler:
            return true;
        case Meaning::None:
            break;
        }
        return false;
    }

    static bool isYear(Digits number) { return number.count > 2; }

    int yearOf(Digits number) const {
        return isYear(number) ? number.value : fullYear(calendar_, number.value);
    }

    /// `order` has a letter for each number.
    bool place(std::string_view order) {
        for (std::size_t index = 0; index < count_; ++index) {
            const Digits number = numbers_[index];
            const bool fits =
                order[index] == 'y'
                    ? settle(parts_.year, yearOf(number))
                    : !isYear(number) &&
                          settle(order[index] == 'm' ? parts_.month : parts_.day, number.value);
            if (!fits) {
                return false;
            }
        }
        return true;
    }

    bool placeNumbers() {
        const DateOrder order = symbols_.order;
        const bool isYearFirst =
            order == DateOrder::YearMonthDay || order == DateOrder::YearDayMonth;
        const bool isDayFirst =
            order == DateOrder::DayMonthYear || order == DateOrder::YearDayMonth;
        if (count_ == 0) {
            return !parts_.month || parts_.year || parts_.day;
        }
        const bool beginsWithYear = isYear(numbers_[0]);
        const bool endsWithYear = isYear(numbers_[count_ - 1]);
        if (parts_.month) {
            const bool cannotBeDay = beginsWithYear || numbers_[0].value > 31;
            const bool yearLeads = cannotBeDay || (count_ == 2 && isYearFirst && !endsWithYear);
            return count_ < 3 && place(yearLeads ? "yd" : "dy");
        }
        if (count_ == 2) {
            return place(beginsWithYear ? "ym" : endsWithYear ? "my" : isDayFirst ? "dm" : "md");
        }
        if (beginsWithYear || (isYearFirst && !endsWithYear)) {
            return count_ == 3 && place(order == DateOrder::YearDayMonth ? "ydm" : "ymd");
        }
        return count_ == 3 && place(isDayFirst ? "dmy" : "mdy");
    }

    TextCursor cursor_;
    const DateSymbols& symbols_;
    Calendar calendar_;
    MomentParts parts_;
    std::array<Digits, 3> numbers_; ///< Of the date, with no label to say which part each is.
    std::size_t count_ = 0;
    Item last_ = Item::None;
    bool hasWrittenOffset_ = false;
};

/// Some cultures join words to the parts of a date, and only their own formats take those apart.
std::optional<ParsedMoment> readOwnWording(std::u16string_view text, const DateSymbols& symbols,
                                           int currentYear) {
    const auto isWording = [](char16_t unit) { return unit == u'\'' || unit > u'\x7F'; };
    if ((std::ranges::none_of(symbols.longDate, isWording) &&
         std::ranges::none_of(symbols.longTime, isWording)) ||
        std::ranges::none_of(text, isLetter) || std::ranges::none_of(text, isAsciiDigit)) {
        return std::nullopt;
    }
    for (const auto* format : {u"D", u"F", u"f", u"G", u"g", u"T", u"t"}) {
        if (const auto moment =
                parseMomentExactly(trimWhiteSpace(text), format, symbols, currentYear)) {
            return moment;
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<ParsedMoment> parseMoment(std::u16string_view text, const DateSymbols& symbols,
                                        int currentYear) {
    if (const std::optional<ParsedMoment> moment = readPlainIso(text)) {
        return moment;
    }
    const std::optional<ParsedMoment> moment = FreeReader(text, symbols).read(currentYear);
    return moment ? moment : readOwnWording(text, symbols, currentYear);
}

} // namespace cascade
