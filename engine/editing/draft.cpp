#include "editing/draft.h"

#include "core/text/unicode.h"
#include "core/values/function.h"
#include "editing/draft_scope.h"
#include "workbook/languages.h"
#include "workbook/name_lookup.h"

#include <algorithm>

namespace cascade {
namespace {

const LibraryEntry* findEntry(const Language& language, std::u16string_view name) {
    const std::vector<LibraryEntry>& library = language.authoring().library();
    const auto entry = std::ranges::find(library, toUtf8(name), &LibraryEntry::name);
    return entry == library.end() ? nullptr : &*entry;
}

std::vector<std::string> parametersOf(const Function& function) {
    std::vector<std::string> parameters;
    for (const auto& [name, kind, isOptional] : function.signature().parameters) {
        parameters.push_back((isOptional ? "optional " : "") + name.utf8() +
                             (kind ? ": " + std::string(kindName(*kind)) : ""));
    }
    return parameters;
}

SignatureHelp describeCall(const Draft& draft, const CallPosition& call,
                           const std::vector<std::string>& parameters, std::string description) {
    const bool usesSemicolons =
        draft.formula.dialect == Dialect::Comma && draft.formula.language == &powerFxLanguage();
    // Further arguments belong to a last parameter that repeats.
    const bool repeats =
        !parameters.empty() && (parameters.back().find("...") != std::string::npos ||
                                parameters.back().find("…") != std::string::npos);
    const std::size_t active =
        repeats ? std::min(call.argument, parameters.size() - 1) : call.argument;
    SignatureHelp help{std::u16string(call.function.view()) + u'(', {}, std::move(description)};
    for (std::size_t index = 0; index < parameters.size(); ++index) {
        help.text += index == 0 ? u"" : u", ";
        const auto start = static_cast<std::uint32_t>(help.text.size());
        help.text += toUtf16(parameters[index]);
        if (index == active) {
            help.parameter = {start, static_cast<std::uint32_t>(help.text.size())};
        }
    }
    help.text += u')';
    if (usesSemicolons) {
        std::ranges::replace(help.text, u',', u';');
    }
    return help;
}

/// The place of the bracket that closes or opens the one at `index`.
std::optional<std::size_t> partnerOf(std::span<const Highlight> tokens, std::size_t index) {
    const TokenRole role = tokens[index].role;
    std::size_t depth = 0;
    for (; index < tokens.size(); role == TokenRole::OpenBracket ? ++index : --index) {
        const TokenRole met = tokens[index].role;
        if (met == role) {
            ++depth;
        } else if ((met == TokenRole::OpenBracket || met == TokenRole::CloseBracket) &&
                   --depth == 0) {
            return index;
        }
    }
    return std::nullopt;
}

} // namespace

Diagnostics diagnose(Calculator& calculator, const Draft& draft) {
    return DraftScope(calculator, draft).bindNames().diagnostics;
}

std::optional<SignatureHelp> signatureHelp(Calculator& calculator, const Draft& draft,
                                           std::uint32_t position) {
    const auto& [language, source, dialect] = draft.formula;
    const std::optional<CallPosition> call =
        language->authoring().callAt(source, dialect, position);
    if (!call) {
        return std::nullopt;
    }
    const Candidates cells =
        lookUp(calculator.contents(), draft.place.sheet, {.name = call->function});
    if (cells.isUnique()) {
        if (const Value& value = calculator.outcome(cells.first).result.value;
            value.is(Kind::Function)) {
            return describeCall(draft, *call, parametersOf(value.as<Function>()),
                                calculator.contents().cell(cells.first).note.utf8());
        }
    }
    const LibraryEntry* entry = findEntry(*language, call->function);
    if (!entry || !entry->isFunction) {
        return std::nullopt;
    }
    return describeCall(draft, *call, entry->parameters, entry->description);
}

std::optional<Meaning> meaningAt(Calculator& calculator, const Draft& draft,
                                 std::uint32_t position) {
    const Span at{position, position};
    for (const NameUse& use : DraftScope(calculator, draft).bindNames().uses) {
        if (use.cell != CellId::None && use.span.contains(at)) {
            return Meaning{use.span, use.cell};
        }
    }
    const auto& [language, source, dialect] = draft.formula;
    for (const auto [span, role] : language->authoring().highlight(source, dialect)) {
        if (span.contains(at) && (role == TokenRole::Function || role == TokenRole::Name)) {
            if (const auto* entry =
                    findEntry(*language, source.view().substr(span.start, span.length()))) {
                return Meaning{span, CellId::None, entry};
            }
        }
    }
    return std::nullopt;
}

std::optional<std::pair<Span, Span>> matchingBrackets(std::span<const Highlight> tokens,
                                                      std::uint32_t position) {
    for (std::size_t index = 0; index < tokens.size(); ++index) {
        const auto [span, role] = tokens[index];
        if ((role == TokenRole::OpenBracket || role == TokenRole::CloseBracket) &&
            span.contains({position, position})) {
            const std::optional<std::size_t> partner = partnerOf(tokens, index);
            return partner ? std::optional(std::pair(span, tokens[*partner].span)) : std::nullopt;
        }
    }
    return std::nullopt;
}

} // namespace cascade
