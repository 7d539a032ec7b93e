#include "storage/formula_documents.h"

#include "core/language/authoring.h"
#include "core/text/message.h"
#include "core/text/source_text.h"
#include "culture/casing.h"
#include "storage/position_finder.h"
#include "workbook/languages.h"

#include <algorithm>

namespace cascade {
namespace {

/// Only a document that is faulty with dots and faultless with commas is read with commas.
Dialect dialectOf(std::u16string_view source, const Language& language) {
    const bool needsCommas = !language.readDocument(source, Dialect::Dot).diagnostics.empty() &&
                             language.readDocument(source, Dialect::Comma).diagnostics.empty();
    return needsCommas ? Dialect::Comma : Dialect::Dot;
}

/// Whether a cell will report this fault by itself.
bool staysInACell(const Diagnostic& fault, const Document& document, std::u16string_view source,
                  const Language& language) {
    return std::ranges::any_of(document.definitions, [&](const Definition& definition) {
        const auto [start, end] = definition.formula;
        return start <= fault.span.start && fault.span.start <= end &&
               !language.checkSyntax(source.substr(start, end - start), Dialect::Dot).empty();
    });
}

/// The source as it can stand before a `;`. If it is so faulty that it would run into the next
/// member, it becomes a verbatim literal, which is how M keeps text that it cannot read.
std::u16string asMember(const Text& source) {
    const Language& language = mLanguage();
    const std::vector<Highlight> tokens = language.authoring().highlight(source, Dialect::Dot);
    const bool endsInComment = !tokens.empty() && tokens.back().role == TokenRole::Comment;
    std::u16string member = std::u16string(source).append(endsInComment ? u"\n" : u"");
    const std::u16string trial = u"section S; shared A = " + member + u";\nshared B = 0;";
    const std::vector<Definition> read = language.readDocument(trial, Dialect::Dot).definitions;
    if (read.size() == 2 && textOf(trial, read[0].formula) == trimWhiteSpace(source) &&
        textOf(trial, read[1].formula) == u"0") {
        return member;
    }
    return u"#!" + language.literal({source});
}

} // namespace

std::u16string withUnixLineEnds(std::u16string_view source, const Language& language,
                                Dialect dialect) {
    if (source.find(u'\r') == std::u16string_view::npos) {
        return std::u16string(source);
    }
    std::vector<bool> isInText(source.size());
    for (const auto [span, role] : language.authoring().highlight(source, dialect)) {
        std::fill_n(isInText.begin() + span.start, span.length(), role == TokenRole::Text);
    }
    std::u16string result;
    for (std::size_t index = 0; index < source.size(); ++index) {
        if (source[index] != u'\r' || isInText[index]) {
            result += source[index];
        } else if (!source.substr(index).starts_with(u"\r\n")) {
            result += u'\n';
        }
    }
    return result;
}

OpenedFile readFormulaDocument(std::u16string_view original, const Language& language,
                               const Text& name) {
    const Dialect dialect = dialectOf(original, language);
    const std::u16string text = withUnixLineEnds(original, language, dialect);
    const std::u16string_view source = text;
    const Document document = language.readDocument(source, dialect);
    PositionFinder positions(source);
    for (const Diagnostic& fault : document.diagnostics) {
        if (!staysInACell(fault, document, source, language)) {
            throw FormulaSyntaxError(FileError(fault.message, positions.at(fault.span.start)));
        }
    }

    OpenedFile file{.isWorkbook = false};
    if (dialect == Dialect::Comma) {
        file.warnings.push_back({{}, "The formulas were read with decimal commas and semicolons."});
    }
    const SheetId sheet = file.contents.addSheet(document.name.empty() ? u"Main" : document.name);
    for (const Definition& definition : document.definitions) {
        const auto [start, end] = definition.formula;
        try {
            file.contents.addCell(
                sheet,
                {.name = definition.nameSpan.length() == 0 ? name : definition.name,
                 .body = Formula::typed(language, source.substr(start, end - start), dialect),
                 .note = definition.note});
        } catch (const EditRefused& refusal) {
            const FilePosition position = positions.at(definition.nameSpan.start);
            throw FormulaSyntaxError(FileError(refusal.what(), position));
        }
        file.places.push_back({positions.at(start), 1});
    }
    return file;
}

std::string writeSectionDocument(const Contents& contents, SheetId sheet) {
    const Language& language = mLanguage();
    const Authoring& authoring = language.authoring();
    std::string document =
        message("section {};\n", authoring.quoteName(contents.sheet(sheet).name));
    for (const CellId id : contents.sheet(sheet).cells) {
        const Cell& cell = contents.cell(id);
        if (cell.language() != &language) {
            throw EditRefused(
                message("A section document holds only M, and '{}' is not M.", cell.name));
        }
        document += '\n';
        // Whatever M takes for a line break would end a `//` comment.
        for (std::u16string_view note = cell.note; !note.empty();) {
            const std::size_t end =
                std::min(note.find_first_of(u"\r\n\u0085\u2028\u2029"), note.size());
            document += message("// {}\n", note.substr(0, end));
            note.remove_prefix(std::min(end + 1, note.size()));
        }
        document += message("shared {} = {};\n", authoring.quoteName(cell.name),
                            asMember(cell.formula()->source));
    }
    return document;
}

} // namespace cascade
