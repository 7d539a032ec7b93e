#pragma once

#include "storage/opened_file.h"
#include "storage/yaml_reader.h"

#include <deque>

namespace cascade {

/// Gives YAML's scalars as their writer meant them, or throws FileError.
///
/// YAML cuts a bare scalar short at ` #`, and joins its lines with spaces. Neither can pass
/// unnoticed in a formula, where `#` and line breaks have meanings of their own.
class ScalarReader {
public:
    struct PlacedFormula {
        Formula formula;
        FormulaPlace place;
    };

    ScalarReader(std::string_view source, std::vector<yaml::Comment> comments);

    /// Further comments, which follow those that it has.
    void add(std::vector<yaml::Comment> comments);

    /// `what` names the value in messages.
    std::string text(const yaml::Node& node, std::string_view what) const;
    double number(const yaml::Node& node, std::string_view what) const;
    bool logical(const yaml::Node& node, std::string_view what) const;
    /// Power Fx is written after an `=`, which is no part of the formula.
    PlacedFormula formula(const yaml::Node& node, const Language& language, Dialect dialect);

    /// Hands over the comments that begin before `offset`.
    std::vector<std::string> commentsBefore(std::size_t offset);
    /// Hands over the comments up to the end of the node's last line.
    std::vector<std::string> commentsThrough(const yaml::Node& node);

private:
    std::deque<yaml::Comment>::const_iterator commentAfter(const yaml::Node& node) const;
    std::string uncut(const yaml::Node& node, const Language& language, Dialect dialect);
    FormulaPlace placeOf(const yaml::Node& node) const;

    std::string_view source_;
    std::deque<yaml::Comment> comments_; ///< Those not handed over yet.
};

} // namespace cascade
