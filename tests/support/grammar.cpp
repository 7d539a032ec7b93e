#include "support/grammar.h"

namespace cascade::testing {

std::string expand(const Grammar& grammar, std::string_view pattern, int depth, Random& random) {
    std::string text;
    for (std::size_t index = 0; index < pattern.size(); ++index) {
        if (pattern[index] != '$' || !grammar.contains(pattern[index + 1])) {
            text += pattern[index];
            continue;
        }
        const Sort& sort = grammar.at(pattern[++index]);
        const auto& choices = depth <= 0 || random() % 5 == 0 ? sort.leaves : sort.forms;
        text += expand(grammar, choices[random() % choices.size()], depth - 1, random);
    }
    return text;
}

} // namespace cascade::testing
