#pragma once

#include <map>
#include <random>
#include <string>
#include <vector>

/// Random formulas for property tests.
namespace cascade::testing {

using Random = std::mt19937;

/// For each sort of expression its leaves and its other forms, in which `$N` is any of sort N.
struct Sort {
    std::vector<std::string> leaves;
    std::vector<std::string> forms;
};
using Grammar = std::map<char, Sort>;

/// Fills each `$N` of the pattern at random.
std::string expand(const Grammar& grammar, std::string_view pattern, int depth, Random& random);

} // namespace cascade::testing
