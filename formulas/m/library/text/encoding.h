#pragma once

#include "core/evaluation/context.h"
#include "core/values/value.h"
#include "culture/encoding.h"

#include <string>
#include <string_view>

/// Text as bytes. Each `encoding` is M's argument: a code page, or null for UTF-8.
namespace cascade::m {

/// A byte-order mark overrides the encoding, and is dropped. Bad bytes become U+FFFD.
std::u16string textFromBytes(std::string_view bytes, const Value& encoding);
/// The same, with a warning that names the first line that should be UTF-8 and is not.
std::u16string textFromFile(Context& context, std::string_view bytes, const Value& encoding);
Value bytesFromText(std::u16string_view text, const Value& encoding, bool withByteOrderMark);

/// The text or binary that a reader of CSV, JSON or XML was given, as UTF-8. Bytes that are UTF-8
/// already are not copied, and others are decoded into `buffer`. It warns as `textFromFile` does,
/// and of UTF-8 that is read in a legacy code page.
std::string_view viewAsUtf8(Context& context, const Value& contents, const Value& encoding,
                            std::string& buffer);
/// Raises an error with their line for bytes that should be UTF-8 and are not, as XML demands.
void requireDecodable(std::string_view bytes, const Value& encoding);

/// Reads a binary as `viewAsUtf8` does, but some whole lines at a time.
class Utf8Lines {
public:
    Utf8Lines(Context& context, const Binary& binary, const Value& encoding);

    bool isAtEnd() const { return position_ == binary_->size(); }
    /// The lines that end within the next `bytes`, or else the next one.
    std::string next(std::size_t bytes);

private:
    /// The length of the whole lines at the start of the bytes.
    std::size_t lengthOfLines(std::string_view bytes) const;

    Context& context_;
    Ref<const Binary> binary_;
    CodePage codePage_;
    std::uint64_t position_ = 0;
    std::size_t linesRead_ = 0;
    bool hasWarned_ = false;
};

} // namespace cascade::m
