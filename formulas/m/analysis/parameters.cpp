#include "m/analysis/parameters.h"

#include "core/text/source_text.h"
#include "culture/casing.h"

#include <algorithm>

namespace cascade::m {
namespace {

const Syntax* fieldOf(const Syntax& record, std::u16string_view name) {
    const auto found = std::ranges::find(record.children, name, &Syntax::name);
    return found == record.children.end() ? nullptr : &(*found)->last();
}

bool isLiterally(const Syntax* syntax, bool truth) {
    return syntax && syntax->kind == SyntaxKind::Literal && syntax->literal.is(Kind::Logical) &&
           syntax->literal.asLogical() == truth;
}

/// Desktop programs write `Type = "Text"`, and dataflows `Type = type text`.
std::optional<Kind> kindNamed(std::u16string_view type) {
    constexpr std::pair<std::u16string_view, Kind> kinds[] = {{u"text", Kind::Text},
                                                              {u"number", Kind::Number},
                                                              {u"logical", Kind::Logical},
                                                              {u"date", Kind::Date},
                                                              {u"time", Kind::Time},
                                                              {u"datetime", Kind::DateTime},
                                                              {u"datetimezone", Kind::DateTimeZone},
                                                              {u"duration", Kind::Duration},
                                                              {u"binary", Kind::Binary}};
    type.remove_suffix(type.ends_with(u'"') ? 1 : 0);
    type.remove_prefix(type.find_last_of(u"\" ") + 1);
    for (const auto& [name, kind] : kinds) {
        if (equalsIgnoringCase(name, type)) {
            return kind;
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<QueryParameter> readParameter(std::u16string_view source, const SyntaxTree& tree) {
    const Syntax& root = tree.root->unparenthesized();
    if (!tree.diagnostics.empty() || root.kind != SyntaxKind::Binary ||
        root.binary != BinaryOperator::Meta || root[1].kind != SyntaxKind::Record ||
        !isLiterally(fieldOf(root[1], u"IsParameterQuery"), true)) {
        return std::nullopt;
    }
    const Syntax* type = fieldOf(root[1], u"Type");
    return QueryParameter{
        .value = root[0].span,
        .kind = type ? kindNamed(textOf(source, type->span)) : std::nullopt,
        .isRequired = !isLiterally(fieldOf(root[1], u"IsParameterQueryRequired"), false),
        .isNull = root[0].kind == SyntaxKind::Literal && root[0].literal.isNull()};
}

} // namespace cascade::m
