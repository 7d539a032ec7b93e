#pragma once

#include "core/evaluation/context.h"
#include "core/language/language.h"

#include <memory>
#include <string>

namespace cascade::testing {

/// Where and when a test's formula runs. The clock reads 2026-03-14 15:09:26 UTC.
struct Setting {
    std::string culture = "en-US";
    std::string timeZone = "UTC";
    Dialect dialect = Dialect::Dot;
    bool allowsBatches = true;
    Rules rules = Rules::Standard;
    std::shared_ptr<const FileSystem> files;
    Observer* observer = nullptr;
    StreamSizes streams;
};

Ref<Context> makeContext(const Setting& setting = {});

/// What came of a formula, in the forms that tests compare.
struct Evaluation {
    Diagnostics diagnostics;
    std::string type;
    std::string literal;
    bool isError = false;
    std::string message; ///< The error's, the limit's or the first diagnostic's.
    std::vector<std::string> warnings;
};

/// Compiles and runs a formula that reads no cells.
Evaluation evaluate(const Language& language, std::string_view formula,
                    const Setting& setting = {});

} // namespace cascade::testing
