#include "foreign/clipboard/copy_as_query.h"

#include "calculation/calculator.h"
#include "core/runtime/stack.h"
#include "core/text/message.h"
#include "core/text/source_text.h"
#include "culture/casing.h"
#include "foreign/reading/references.h"
#include "m/tokens/quoting.h"
#include "workbook/languages.h"
#include "workbook/name_lookup.h"

#include <algorithm>
#include <map>

namespace cascade::foreign {
namespace {

bool isPlainData(const Cell& cell) {
    return cell.inputTable() ? cell.inputTable()->calculated.empty() : cell.isInput();
}

/// Such a cell reads no other, so it is calculated in a workbook of its own.
Text valueAsM(const Contents& contents, const Cell& cell) {
    Contents alone = Contents::blank();
    alone.apply(edit::ChangeSettings{contents.settings()});
    const CellId id = alone.addCell(alone.sheets().front().id, {cell.name, cell.body});
    Calculator calculator(alone);
    calculator.recalculate();
    return mLanguage().literal(calculator.resultAsSeenBy(mLanguage(), id));
}

class Copier {
public:
    explicit Copier(const Contents& contents) : contents_(contents) {}

    std::u16string copy(std::span<const CellId> cells) && {
        for (const CellId id : cells) {
            claimName(id);
        }
        for (const CellId id : cells) {
            add(id, CellId::None);
        }
        return std::move(text_);
    }

private:
    /// A heading is one line, and Power Query ignores case when it tells names apart.
    const Text& claimName(CellId id) {
        if (!names_.contains(id)) {
            std::u16string wanted(trimWhiteSpace(contents_.cell(id).name));
            std::ranges::replace_if(wanted, isNewLine, u' ');
            names_[id] = firstFreeName(
                wanted, [this](const Text& name) { return taken_.contains(foldCase(name)); });
            taken_.insert(foldCase(names_[id]));
        }
        return names_[id];
    }

    void add(CellId id, CellId user) {
        if (!added_.insert(id).second) {
            return;
        }
        const Cell& cell = contents_.cell(id);
        const bool isM = cell.formula() && cell.language() == &mLanguage();
        if (!isM && !isPlainData(cell)) {
            refuse(id, user);
        }
        const Text source =
            isM ? withStack([&] { return addInputsOf(id); }) : valueAsM(contents_, cell);
        text_.append(text_.empty() ? u"// " : u"\n// ").append(claimName(id)).append(u"\n");
        text_.append(trimWhiteSpace(source)).append(u"\n");
    }

    /// Returns the cell's source, with the names that its inputs have got.
    Text addInputsOf(CellId id) {
        const QueryNames names(contents_.cell(id).formula()->source);
        return names.rewritten([&](const OuterName& used) -> std::optional<std::u16string> {
            const Candidates found = lookUp(contents_, contents_.sheetOf(id),
                                            {.sheet = used.section, .name = used.name});
            if (found.first == CellId::None) {
                return std::nullopt;
            }
            if (!found.isUnique()) {
                throw EditRefused(describeAmbiguity(contents_, found, mLanguage()));
            }
            add(found.first, id);
            const Text& name = claimName(found.first);
            if (!used.section && name == used.name) {
                return std::nullopt;
            }
            return (names.defines(name) ? std::u16string(hostSection) + u"!" : u"") +
                   m::quoteName(name);
        });
    }

    [[noreturn]] void refuse(CellId id, CellId user) const {
        const std::string subject =
            user == CellId::None ? message("'{}'", contents_.displayName(id))
                                 : message("'{}' needs '{}', which", contents_.displayName(user),
                                           contents_.displayName(id));
        throw EditRefused(message("{} {} Power Fx, and Power Query runs only M. Write it in M, or "
                                  "make it a plain value.",
                                  subject,
                                  contents_.cell(id).inputTable() ? "has columns of" : "is"));
    }

    const Contents& contents_;
    std::map<CellId, Text> names_;
    std::set<std::u16string> taken_; ///< Folded to one case.
    std::set<CellId> added_;         ///< Also those that wait for their inputs.
    std::u16string text_;
};

} // namespace

std::u16string copyAsQuery(const Contents& contents, std::span<const CellId> cells) {
    return Copier(contents).copy(cells);
}

} // namespace cascade::foreign
