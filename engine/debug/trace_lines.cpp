#include "debug/trace_lines.h"

#include "core/language/authoring.h"
#include "core/text/unicode.h"
#include "core/values/list.h"
#include "core/values/record.h"
#include "culture/characters.h"
#include "culture/culture.h"
#include "presentation/tabular.h"
#include "value_text/display.h"

namespace cascade {
namespace {

constexpr std::size_t longestExcerpt = 70;
constexpr std::size_t longestValue = 2 * longestExcerpt;

std::u16string briefPart(const Value& slot, const Culture& locale) {
    const Value& value = peek(slot);
    if (value.is(Kind::Lazy)) {
        return u"…";
    }
    return hasParts(value) || value.isError() ? u'(' + toUtf16(kindName(value.kind())) + u')'
                                              : briefValue(value, locale);
}

template <typename Describe>
std::u16string firstParts(std::size_t count, const Culture& locale, const Describe& describe) {
    const std::u16string separator = locale.dialect() == Dialect::Comma ? u"; " : u", ";
    std::u16string text;
    for (std::size_t index = 0; index < count && text.size() <= longestValue; ++index) {
        text += (index == 0 ? u"" : separator) + describe(index);
    }
    return oneLine(text, longestValue);
}

/// `total`, and under it `total = a + b`, say one thing twice.
bool answersName(const TraceLine& step, const TraceLine& name, const SiteMap& sites) {
    return !step.step.empty() && !step.entersCell && name.step.empty() && !name.node->row &&
           sites.formOf(name.node->site.span) == SiteMap::Form::Leaf && step.node->result &&
           name.node->result && step.node->result->value.isIdenticalTo(name.node->result->value);
}

} // namespace

std::vector<TraceLine> readableLines(const Replay& replay, const Trace& trace) {
    std::vector<TraceLine> lines;
    std::vector<TraceLine> open;
    const auto closeDownTo = [&](std::size_t depth) {
        for (; open.size() > depth; open.pop_back()) {
            if (const TraceNode* node = open.back().node;
                node->hasUnrecordedParts || node->rowsLeftOut > 0) {
                lines.push_back({.node = node,
                                 .outer = node,
                                 .level = open.back().level + 1,
                                 .isOmission = true});
            }
        }
    };
    for (const TraceNode& node : trace.nodes) {
        closeDownTo(node.depth);
        const TraceNode* parent = open.empty() ? nullptr : open.back().node;
        const bool repeats = parent && node.repeats(*parent);
        const SiteMap& sites = replay.sitesOf(node.site.cell);
        open.push_back({.node = &node,
                        .outer = &node,
                        .level = parent ? open.back().level + (repeats ? 0 : 1) : 0,
                        .entersCell = parent && parent->site.cell != node.site.cell,
                        .step = sites.stepOf(node.site.span)});
        const bool isPlain = parent && node.result && !node.result->value.isError() && !node.row &&
                             open.back().step.empty() &&
                             sites.formOf(node.site.span) == SiteMap::Form::Literal;
        if (!lines.empty() && lines.back().node == parent &&
            answersName(open.back(), lines.back(), sites)) {
            open.back().level = lines.back().level;
            lines.back().node = &node;
            lines.back().step = open.back().step;
        } else if (!repeats && !isPlain) {
            lines.push_back(open.back());
        }
    }
    closeDownTo(0);
    return lines;
}

std::u16string briefSource(const ShownFormula& formula, const Language& language, Span span) {
    std::u16string source(formula.excerpt(span).substr(0, 20 * longestExcerpt));
    for (const auto [token, role] : language.authoring().highlight(source, formula.dialect())) {
        if (role == TokenRole::Comment) {
            source.replace(token.start, token.length(), token.length(), u' ');
        }
    }
    std::u16string text;
    for (const char16_t unit : source) {
        if (!isWhiteSpace(unit) || !text.ends_with(u' ')) {
            text += isWhiteSpace(unit) ? u' ' : unit;
        }
    }
    return oneLine(text, longestExcerpt);
}

const std::u16string& BriefSources::of(const Site& site) {
    const auto [known, isNew] = known_.try_emplace({site.cell, site.span.start, site.span.end});
    if (isNew) {
        const Formula& formula = replay_.formulaOf(site.cell);
        const ShownFormula& shown =
            formulas_.try_emplace(site.cell, formula, dialect_).first->second;
        known->second = briefSource(shown, *formula.language, site.span);
    }
    return known->second;
}

std::u16string briefValue(const Value& slot, const Culture& locale) {
    const Value& value = peek(slot);
    if (value.isNull()) {
        return u"(empty)";
    }
    if (value.is(Kind::Text)) {
        return u'"' + oneLine(value.asText(), longestExcerpt) + u'"';
    }
    if (value.is(Kind::Record)) {
        const auto& record = value.as<Record>();
        return u"Record (" +
               firstParts(record.size(), locale,
                          [&](std::size_t field) {
                              return std::u16string(record.names()[field]) + u": " +
                                     briefPart(record.slot(field), locale);
                          }) +
               u')';
    }
    std::u16string text = oneLine(displayText(value, locale), longestValue);
    if (value.is(Kind::List) && value.as<List>().isSettled() && value.as<List>().has(0)) {
        const auto& list = value.as<List>();
        text += u" (" +
                firstParts(list.size(), locale,
                           [&](std::size_t item) { return briefPart(list.slot(item), locale); }) +
                u')';
    }
    return text;
}

} // namespace cascade
