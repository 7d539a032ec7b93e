#include "tables/csv/row_reader.h"

#include "core/runtime/cancel_ticker.h"
#include "core/runtime/limits.h"
#include "core/text/unicode.h"

#include <algorithm>
#include <utility>

namespace cascade {

CsvRowReader::CsvRowReader(const CsvDialect& dialect, std::string_view text, std::size_t position)
    : dialect_(dialect), text_(text), position_(position) {
    endsRun_['\r'] = true;
    endsRun_['\n'] = true;
    endsRun_['"'] = dialect.quotesAnywhere;
    for (const std::string& delimiter : dialect.delimiters) {
        endsRun_[static_cast<unsigned char>(delimiter.front())] = true;
    }
}

/// Fields are short, so calls for each would be a large part of the work.
[[gnu::flatten]] bool CsvRowReader::readRow() {
    length_ = 0;
    starts_.resize(1);
    const bool hasQuotes = dialect_.fixedPositions.empty();
    bool isWhole = true;
    bool isAfterQuotes = false;
    hasStrayQuote_ = false;
    CancelTicker ticker;
    for (bool startsField = true; !isAtRowEnd(); ticker.pass()) {
        if (skipDelimiter()) {
            while (dialect_.mergesDelimiters && skipDelimiter()) {
            }
            starts_.push_back(length_);
            startsField = true;
            isAfterQuotes = false;
            continue;
        }
        if (text_[position_] == '"' && hasQuotes && (startsField || dialect_.quotesAnywhere)) {
            isWhole = takeQuoted();
            isAfterQuotes = !dialect_.quotesAnywhere;
        } else {
            if (std::exchange(isAfterQuotes, false) && text_[position_] != ' ') [[unlikely]] {
                hasStrayQuote_ = hasStrayQuote_ || fieldJoinsLines();
            }
            takeRun();
        }
        startsField = false;
    }
    hasStrayQuote_ = hasStrayQuote_ || (!isWhole && dialect_.quotesLineBreaks);
    if (!hasQuotes) {
        cutAtFixedPositions();
    }
    starts_.push_back(length_);
    if (position_ < text_.size()) {
        position_ += text_.substr(position_).starts_with("\r\n") ? 2 : 1;
    }
    return isWhole;
}

bool CsvRowReader::isAtRowEnd() const {
    return position_ == text_.size() || text_[position_] == '\n' || text_[position_] == '\r';
}

void CsvRowReader::takeRun() {
    std::size_t end = position_ + 1;
    while (end < text_.size() && !endsRun_[static_cast<unsigned char>(text_[end])]) {
        ++end;
    }
    take({text_.data() + position_, end - position_});
    position_ = end;
}

bool CsvRowReader::fieldJoinsLines() const {
    const std::u16string_view soFar(units_.data() + starts_.back(), length_ - starts_.back());
    return soFar.find_first_of(u"\r\n") != std::u16string_view::npos;
}

bool CsvRowReader::takeQuoted() {
    CancelTicker ticker;
    for (++position_;; ++position_) {
        ticker.pass();
        const std::size_t start = position_;
        while (position_ < text_.size() && text_[position_] != '"' &&
               (dialect_.quotesLineBreaks || !isAtRowEnd())) {
            ++position_;
        }
        take(text_.substr(start, position_ - start));
        if (isAtRowEnd()) {
            return position_ < text_.size();
        }
        if (!text_.substr(++position_).starts_with('"')) {
            return true;
        }
        take("\"");
    }
}

void CsvRowReader::take(std::string_view bytes) {
    if (length_ + bytes.size() > units_.size()) [[unlikely]] {
        limits::checkTextLength(static_cast<double>(length_ + bytes.size()));
        units_.resize(std::max(length_ + bytes.size(), units_.size() * 2));
    }
    char16_t* const target = units_.data() + length_;
    unsigned allBits = 0;
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        const auto byte = static_cast<unsigned char>(bytes[index]);
        target[index] = byte;
        allBits |= byte;
    }
    constexpr unsigned asciiEnd = 0x80;
    length_ += allBits < asciiEnd ? bytes.size() : toUtf16(bytes).copy(target, bytes.size());
}

bool CsvRowReader::skipDelimiter() {
    if (position_ == text_.size() || !endsRun_[static_cast<unsigned char>(text_[position_])]) {
        return false;
    }
    const auto found = std::ranges::find_if(dialect_.delimiters, [&](const std::string& delimiter) {
        return delimiter.front() == text_[position_] &&
               (delimiter.size() == 1 || text_.substr(position_).starts_with(delimiter));
    });
    if (found == dialect_.delimiters.end()) {
        return false;
    }
    position_ += found->size();
    return true;
}

void CsvRowReader::cutAtFixedPositions() {
    starts_.clear();
    for (const std::size_t position : dialect_.fixedPositions) {
        starts_.push_back(std::min(position, length_));
    }
}

} // namespace cascade
