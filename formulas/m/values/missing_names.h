#pragma once

#include "core/text/names.h"
#include "core/text/text.h"

#include <span>
#include <string>
#include <vector>

namespace cascade::m {

std::vector<Text> namesMissingFrom(const Names& present, std::span<const Text> wanted);

/// To follow a sentence that says what is missing: the near names, or else the first few there are.
std::string adviceOnMissing(std::span<const Text> missing, std::span<const Text> present);

} // namespace cascade::m
