#include "powerfx/library/regex/regex.h"

#include "powerfx/values/errors.h"

#define PCRE2_CODE_UNIT_WIDTH 16
#include <pcre2.h>

#include <algorithm>
#include <array>
#include <exception>
#include <new>

namespace cascade::powerfx {
namespace {

/// Steps of backtracking from one starting place, besides a few for each unit of the text.
constexpr std::size_t mostSteps = 10'000'000;
constexpr std::size_t stepsPerUnit = 4;
constexpr std::uint32_t mostKibibytes = 512 * 1024;

struct Release {
    void operator()(pcre2_code* code) const { pcre2_code_free(code); }
    void operator()(pcre2_match_data* data) const { pcre2_match_data_free(data); }
    void operator()(pcre2_match_context* context) const { pcre2_match_context_free(context); }
};

template <typename Handle>
using Owned = std::unique_ptr<Handle, Release>;

template <typename Handle>
Owned<Handle> own(Handle* handle) {
    if (!handle) {
        throw std::bad_alloc();
    }
    return Owned<Handle>(handle);
}

PCRE2_SPTR unitsOf(std::u16string_view text) {
    return reinterpret_cast<PCRE2_SPTR>(text.empty() ? u"" : text.data());
}

std::string describe(int fault) {
    std::array<char16_t, 200> text{};
    pcre2_get_error_message(fault, reinterpret_cast<PCRE2_UCHAR*>(text.data()), text.size());
    return toUtf8(text.data());
}

Owned<pcre2_code> compile(const Translation& translation) {
    // These two shortcuts assume that a callout does not decide whether a match goes on.
    const std::uint32_t steered = PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE;
    const std::uint32_t options = PCRE2_UTF | (translation.ignoresCase ? PCRE2_CASELESS : 0) |
                                  (translation.reaches.empty() ? 0 : steered);
    const std::u16string source = toUtf16(translation.source);
    int fault = 0;
    PCRE2_SIZE offset = 0;
    Owned<pcre2_code> code(
        pcre2_compile(unitsOf(source), source.size(), options, &fault, &offset, nullptr));
    if (!code) {
        throw BadPattern(message("The pattern cannot be compiled: {}.", describe(fault)));
    }
    // Where this fails, matching is only slower.
    pcre2_jit_compile(code.get(), PCRE2_JIT_COMPLETE);
    return code;
}

/// What the callouts of one search share.
struct Steering {
    const Context& context;
    std::span<const std::size_t> reaches;
    std::vector<std::size_t> origins = std::vector<std::size_t>(reaches.size());
    std::exception_ptr interruption; ///< It cannot be thrown through PCRE2's frames.

    bool goesOn(std::size_t number, std::size_t position) {
        context.checkCancelled();
        if (number == 0) {
            return true;
        }
        const std::size_t lookbehind = (number - 1) / calloutsPerLookbehind;
        std::size_t& origin = origins[lookbehind];
        if (number == calloutNumber(lookbehind, Callout::Begin)) {
            origin = position;
        }
        // A character has two units at most.
        return number == calloutNumber(lookbehind, Callout::Retreat)
                   ? origin - position < 2 * reaches[lookbehind]
                   : position == origin;
    }
};

int steer(pcre2_callout_block* callout, void* data) {
    Steering& steering = *static_cast<Steering*>(data);
    try {
        return steering.goesOn(callout->callout_number, callout->current_position) ? 0 : 1;
    } catch (...) {
        steering.interruption = std::current_exception();
        return PCRE2_ERROR_CALLOUT;
    }
}

Owned<pcre2_match_context> settingsFor(std::u16string_view text, Steering& steering) {
    static_assert(mostSteps + stepsPerUnit * limits::textLength <= UINT32_MAX);
    Owned<pcre2_match_context> settings = own(pcre2_match_context_create(nullptr));
    pcre2_set_match_limit(settings.get(),
                          static_cast<std::uint32_t>(mostSteps + stepsPerUnit * text.size()));
    pcre2_set_heap_limit(settings.get(), mostKibibytes);
    pcre2_set_callout(settings.get(), steer, &steering);
    return settings;
}

/// PCRE2 cannot read a lone surrogate. U+FFFD in its place keeps every offset.
std::optional<std::u16string> repaired(std::u16string_view text, const Context& context) {
    std::optional<std::u16string> copy;
    for (std::size_t position = 0; position < text.size(); ++position) {
        if (!isHighSurrogate(text[position]) && !isLowSurrogate(text[position])) [[likely]] {
            continue;
        }
        context.checkCancelled();
        if (isHighSurrogate(text[position]) && position + 1 < text.size() &&
            isLowSurrogate(text[position + 1])) {
            ++position;
        } else {
            (copy ? *copy : copy.emplace(text))[position] = u'\uFFFD';
        }
    }
    return copy;
}

[[noreturn]] void raiseFailure(int fault, const Steering& steering) {
    if (steering.interruption) {
        std::rethrow_exception(steering.interruption);
    }
    if (fault == PCRE2_ERROR_NOMEMORY) {
        throw std::bad_alloc();
    }
    if (fault == PCRE2_ERROR_HEAPLIMIT) {
        raise(errorOf(ErrorKind::InsufficientMemory,
                      "The pattern repeats a group too often to keep track of. A repeated class, "
                      "as in [ab]+, needs no memory, where (a|b)+ does."));
    }
    raise(errorOf(ErrorKind::Timeout,
                  "The pattern has too many ways to match this text ({}). A repeat inside a "
                  "repeat, as in (a+)+, is the usual cause.",
                  describe(fault)));
}

} // namespace

struct Regex::Program {
    explicit Program(Translation translated)
        : translation(std::move(translated)), code(compile(translation)) {
        for (std::size_t index = 0; index < translation.submatchNames.size(); ++index) {
            const std::u16string name = toUtf16(message("c{}", index));
            groups.push_back(static_cast<std::size_t>(
                pcre2_substring_number_from_name(code.get(), unitsOf(name))));
        }
    }

    int match(std::u16string_view text, std::size_t from, pcre2_match_data& data,
              pcre2_match_context& settings) const {
        const auto run = [&](std::uint32_t options) {
            return pcre2_match(code.get(), unitsOf(text), text.size(), from,
                               PCRE2_NO_UTF_CHECK | options, &data, &settings);
        };
        // Machine code backtracks on a small stack, and the interpreter on the heap.
        const int outcome = run(0);
        return outcome == PCRE2_ERROR_JIT_STACKLIMIT ? run(PCRE2_NO_JIT) : outcome;
    }

    /// `count` groups are set at most, the whole match included.
    Found read(std::u16string_view text, pcre2_match_data& data, std::size_t count) const {
        const PCRE2_SIZE* const offsets = pcre2_get_ovector_pointer(&data);
        const auto textOf = [&](std::size_t group) {
            return text.substr(offsets[2 * group], offsets[2 * group + 1] - offsets[2 * group]);
        };
        Found found{offsets[0], textOf(0)};
        for (const std::size_t group : groups) {
            const bool isSet = group < count && offsets[2 * group] != PCRE2_UNSET;
            found.submatches.push_back(isSet ? std::optional(textOf(group)) : std::nullopt);
        }
        return found;
    }

    Translation translation;
    Owned<pcre2_code> code;
    std::vector<std::size_t> groups; ///< PCRE2's number for each submatch.
};

Regex::Regex(std::u16string_view pattern, PatternOptions options)
    : program_(std::make_unique<Program>(translatePattern(pattern, options))) {}

Regex::~Regex() = default;

std::span<const Text> Regex::submatchNames() const {
    return program_->translation.submatchNames;
}

void Regex::search(std::u16string_view text, const Context& context,
                   FunctionRef<bool(const Found&)> wantsMore) const {
    const std::optional<std::u16string> copy = repaired(text, context);
    const std::u16string_view subject = copy ? *copy : text;
    Steering steering{context, program_->translation.reaches};
    const Owned<pcre2_match_context> settings = settingsFor(text, steering);
    const Owned<pcre2_match_data> data =
        own(pcre2_match_data_create_from_pattern(program_->code.get(), nullptr));
    for (std::size_t from = 0;;) {
        const int outcome = program_->match(subject, from, *data, *settings);
        if (outcome == PCRE2_ERROR_NOMATCH) {
            return;
        }
        if (outcome < 0) {
            raiseFailure(outcome, steering);
        }
        const Found found = program_->read(text, *data, static_cast<std::size_t>(outcome));
        if (!wantsMore(found) || found.offset == text.size()) {
            return;
        }
        from = found.offset + found.whole.size();
        if (found.whole.empty()) {
            nextCodePoint(subject, from);
        }
    }
}

} // namespace cascade::powerfx
