#pragma once

#include "core/language/dialect.h"
#include "core/text/text.h"

#include <string>

namespace cascade {

class Language;

/// A formula's source.
///
/// One that parses is kept in the dot form. One that does not stays exactly as it was typed, with
/// its dialect: without a tree there is no telling what its separators meant.
struct Formula {
    const Language* language = nullptr;
    Text source;
    Dialect dialect = Dialect::Dot;

    /// The formula that a user of `dialect` typed.
    static Formula typed(const Language& language, std::u16string_view source, Dialect dialect);

    /// The source as a user of `shown` reads and edits it.
    std::u16string shownIn(Dialect shown) const;
    /// The dialect that `shownIn(shown)` is really in: a faulty formula is not converted.
    Dialect dialectWhenShownIn(Dialect shown) const;

    bool operator==(const Formula&) const = default;
};

} // namespace cascade
