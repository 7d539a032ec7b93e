#pragma once

#include "core/text/text.h"

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

/// Power Fx's regular expressions are the subset on which .NET, JavaScript and PCRE2 agree. A
/// pattern is checked against that subset and written anew for PCRE2, with every character, class
/// and anchor spelled out, so that nothing depends on what PCRE2 would make of the user's text.
namespace cascade::powerfx {

/// The message is whole sentences, with the place in the pattern.
class BadPattern : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct PatternOptions {
    bool atStart = false;
    bool atEnd = false;
    bool ignoresCase = false;
    bool multiline = false;
    bool dotAll = false;
    bool freeSpacing = false;
    /// Plain groups capture, and named ones are refused.
    bool numbered = false;
};

/// PCRE2 before 10.43 looks behind only by a fixed length. A lookbehind whose length varies steps
/// back one character at a time and looks ahead from there, steered by these three callouts.
enum class Callout : std::uint8_t {
    Begin,   ///< Notes where the lookbehind stands.
    Arrive,  ///< Fails anywhere else.
    Retreat, ///< Fails once the lookbehind's reach is used up.
};

constexpr std::size_t calloutsPerLookbehind = 3;

/// Callout 0 only checks for cancellation.
constexpr std::size_t calloutNumber(std::size_t lookbehind, Callout callout) {
    return 1 + lookbehind * calloutsPerLookbehind + static_cast<std::size_t>(callout);
}

struct Translation {
    std::string source; ///< In ASCII. Submatch `n`, counting from 0, is the group named `cn`.
    bool ignoresCase = false;
    std::vector<Text> submatchNames;  ///< Each is empty when submatches are numbered.
    std::vector<std::size_t> reaches; ///< Of each lookbehind whose length varies, in characters.
};

/// Throws BadPattern.
Translation translatePattern(std::u16string_view pattern, PatternOptions options);

} // namespace cascade::powerfx
