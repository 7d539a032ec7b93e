#include "m/library/table/similarity.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "core/text/unicode.h"
#include "culture/casing.h"
#include "culture/characters.h"
#include "culture/collation.h"

#include <algorithm>
#include <numeric>
#include <span>

namespace cascade::m {
namespace {

/// The share of a letter's weight that one edit takes. It puts a six-letter word with one letter
/// missing just under 0.9, as Microsoft documents.
constexpr double editCost = 2.0 / 3;
/// Power Query scores a match through its transformation table no higher than this.
constexpr double synonymWorth = 0.95;
/// Comparing two texts takes time in the product of their lengths.
constexpr std::size_t longestText = 10'000;

/// Insertions, deletions, replacements and swaps of neighbours, or anything above `limit`.
std::size_t editDistance(std::u32string_view left, std::u32string_view right, std::size_t limit) {
    if (std::max(left.size(), right.size()) - std::min(left.size(), right.size()) > limit) {
        return limit + 1;
    }
    const std::size_t width = right.size() + 1;
    std::vector<std::size_t> storage(3 * width);
    std::span<std::size_t> older = std::span(storage).first(width);
    std::span<std::size_t> previous = std::span(storage).subspan(width, width);
    std::span<std::size_t> current = std::span(storage).last(width);
    std::iota(previous.begin(), previous.end(), std::size_t{0});
    for (std::size_t i = 1; i <= left.size(); ++i) {
        current[0] = i;
        for (std::size_t j = 1; j < width; ++j) {
            const std::size_t replaced = previous[j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1);
            current[j] = std::min({replaced, previous[j] + 1, current[j - 1] + 1});
            if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
                current[j] = std::min(current[j], older[j - 2] + 1);
            }
        }
        if (std::ranges::min(current) > limit) {
            return limit + 1;
        }
        std::swap(older, previous);
        std::swap(previous, current);
    }
    return previous.back();
}

/// 0 if the two differ by more than one edit in `lettersPerEdit`.
double spellingScore(std::u32string_view left, std::u32string_view right,
                     std::size_t lettersPerEdit) {
    if (left == right) {
        return 1;
    }
    const std::size_t longest = std::max(left.size(), right.size());
    const std::size_t limit = longest / lettersPerEdit;
    const std::size_t edits = editDistance(left, right, limit);
    return edits > limit ? 0
                         : 1 - editCost * static_cast<double>(edits) / static_cast<double>(longest);
}

struct WordPair {
    double score = 0;
    std::size_t left = 0;
    std::size_t right = 0;
};

/// Pairs the words, the most alike first, and weighs what the pairs share against all the letters.
double overlap(std::span<const std::u32string> left, std::span<const std::u32string> right,
               std::size_t letterCount) {
    std::vector<WordPair> pairs;
    for (std::size_t i = 0; i < left.size(); ++i) {
        for (std::size_t j = 0; j < right.size(); ++j) {
            CancelScope::check();
            if (const double score = spellingScore(left[i], right[j], 2); score > 0) {
                pairs.push_back({score, i, j});
            }
        }
    }
    std::ranges::stable_sort(pairs, [](const WordPair& one, const WordPair& other) {
        CancelScope::check();
        return one.score > other.score;
    });
    std::vector<bool> leftUsed(left.size());
    std::vector<bool> rightUsed(right.size());
    double shared = 0;
    auto total = static_cast<double>(letterCount);
    for (const WordPair& pair : pairs) {
        if (!leftUsed[pair.left] && !rightUsed[pair.right]) {
            leftUsed[pair.left] = true;
            rightUsed[pair.right] = true;
            const double weight =
                static_cast<double>(left[pair.left].size() + right[pair.right].size()) / 2;
            shared += pair.score * weight;
            total -= weight;
        }
    }
    return shared / total;
}

/// Joins each two neighbours that together spell one of the other text's words.
std::vector<std::u32string> joinedLike(const std::vector<std::u32string>& words,
                                       const std::vector<std::u32string>& others) {
    std::vector<std::u32string> joined;
    for (const std::u32string& word : words) {
        if (!joined.empty() && std::ranges::find(others, joined.back() + word) != others.end()) {
            joined.back() += word;
        } else {
            joined.push_back(word);
        }
    }
    return joined;
}

bool isWordCharacter(char32_t character) {
    return character != U'_' && isIdentifierPart(character);
}

} // namespace

void Similarity::addSynonym(std::u16string_view from, std::u16string_view to) {
    Synonym synonym{wordsOf(from), wordsOf(to)};
    if (synonym.from.empty()) {
        return;
    }
    const auto shorter = std::ranges::partition_point(
        synonyms_, [&](const Synonym& other) { return other.from.size() >= synonym.from.size(); });
    synonyms_.insert(shorter, std::move(synonym));
}

Similarity::Phrase Similarity::phrase(std::u16string_view text) const {
    const Words words = wordsOf(text);
    Phrase phrase;
    phrase.wordings_.push_back(wordingOf(words));
    if (Words rewritten = withSynonyms(words); rewritten != words) {
        phrase.wordings_.push_back(wordingOf(std::move(rewritten)));
    }
    return phrase;
}

double Similarity::score(const Phrase& left, const Phrase& right, double floor) const {
    double best = 0;
    for (std::size_t i = 0; i < left.wordings_.size(); ++i) {
        for (std::size_t j = 0; j < right.wordings_.size(); ++j) {
            const double worth = i + j == 0 ? 1 : synonymWorth;
            best = std::max(best, worth * score(left.wordings_[i], right.wordings_[j], floor));
        }
    }
    return best;
}

/// A text of punctuation alone is one word, so that it matches its like and not every such text.
Similarity::Words Similarity::wordsOf(std::u16string_view text) const {
    if (text.size() > longestText) {
        throw LimitExceeded("Fuzzy matching takes texts of up to 10,000 characters.");
    }
    const std::u16string plain =
        ignoresCase_ ? withoutAccents(toLower(text, *culture_)) : withoutAccents(text);
    Words words(1);
    std::u32string marks;
    for (std::size_t position = 0; position < plain.size();) {
        const char32_t character = nextCodePoint(plain, position);
        if (isWordCharacter(character)) {
            words.back() += character;
            continue;
        }
        if (!isWhiteSpace(character)) {
            marks += character;
        }
        words.emplace_back();
    }
    std::erase(words, U"");
    if (words.empty() && !marks.empty()) {
        words.push_back(marks);
    }
    return words;
}

Similarity::Words Similarity::withSynonyms(const Words& words) const {
    Words rewritten;
    for (std::span<const std::u32string> rest = words; !rest.empty();) {
        const auto synonym = std::ranges::find_if(synonyms_, [&](const Synonym& candidate) {
            return candidate.from.size() <= rest.size() &&
                   std::ranges::equal(candidate.from, rest.first(candidate.from.size()));
        });
        if (synonym == synonyms_.end()) {
            rewritten.push_back(rest.front());
            rest = rest.subspan(1);
        } else {
            rewritten.insert(rewritten.end(), synonym->to.begin(), synonym->to.end());
            rest = rest.subspan(synonym->from.size());
        }
    }
    return rewritten;
}

Similarity::Wording Similarity::wordingOf(Words words) {
    Wording wording;
    for (const std::u32string& word : words) {
        wording.letters += word;
    }
    for (const char32_t letter : wording.letters) {
        ++wording.letterCounts[letter % wording.letterCounts.size()];
    }
    wording.words = std::move(words);
    return wording;
}

double Similarity::score(const Wording& left, const Wording& right, double floor) const {
    const std::size_t letterCount = left.letters.size() + right.letters.size();
    if (left.letters.empty() || right.letters.empty()) {
        return letterCount == 0 ? 1 : 0;
    }
    // A letter that the other text lacks costs at least one edit. The counts are exact only while
    // they fit a byte.
    if (letterCount <= UINT8_MAX) {
        int common = 0;
        for (std::size_t i = 0; i < left.letterCounts.size(); ++i) {
            common += std::min(left.letterCounts[i], right.letterCounts[i]);
        }
        constexpr double roundingRoom = 1e-9;
        const double sharedPart = 2.0 * common / static_cast<double>(letterCount);
        if (1 - editCost * (1 - sharedPart) + roundingRoom < floor) {
            return 0;
        }
    }
    if (!ignoresSpace_ || left.words.size() + right.words.size() == 2) {
        return overlap(left.words, right.words, letterCount);
    }
    const double byWords = overlap(joinedLike(left.words, right.words),
                                   joinedLike(right.words, left.words), letterCount);
    const bool spacedAlike =
        left.words.size() == right.words.size() && left.letters != right.letters;
    return spacedAlike ? byWords : std::max(byWords, spellingScore(left.letters, right.letters, 8));
}

} // namespace cascade::m
