#include "foreign/write_back/planner.h"

#include "core/text/message.h"
#include "core/text/source_text.h"
#include "culture/casing.h"
#include "foreign/reading/references.h"
#include "foreign/write_back/file_draft.h"
#include "foreign/write_back/file_editor.h"
#include "storage/formula_documents.h"
#include "workbook/languages.h"
#include "workbook/name_lookup.h"

#include <algorithm>

namespace cascade::foreign {
namespace {

namespace fs = std::filesystem;
using ChangeKind = WritePlan::Change::Kind;

/// The sheet with most of the project's queries, and of equals, with most M.
const Sheet& sheetOfQueries(const Contents& contents, const QueryStates& known) {
    return *std::ranges::max_element(contents.sheets(), {}, [&](const Sheet& sheet) {
        const auto count = [&](const auto& has) {
            return std::ranges::count_if(sheet.cells,
                                         [&](CellId id) { return has(contents.cell(id)); });
        };
        return std::pair(count([&](const Cell& cell) { return known.contains(cell.name); }),
                         count(isQuery));
    });
}

/// A query of the project as it is now.
struct Stored {
    const Query* query = nullptr;
    QueryState state;
};

std::map<Text, Stored> storedQueries(const Extract& extract) {
    const Contents contents = toWorkbook(extract).contents;
    std::map<Text, Stored> stored;
    for (std::size_t index = 0; index < extract.queries.size(); ++index) {
        const Cell& cell = contents.cell(contents.sheets().front().cells[index]);
        stored[cell.name] = {&extract.queries[index], stateOf(cell)};
    }
    return stored;
}

class Planner {
public:
    /// `absent` are the cells that are known not to get into the project.
    Planner(const Contents& contents, const QueryStates& known, const Extract& onDisk,
            std::set<CellId>& absent)
        : contents_(contents), sheet_(sheetOfQueries(contents, known)), known_(known),
          onDisk_(onDisk), project_(onDisk.project.value()), stored_(storedQueries(onDisk)),
          editor_(isTmdl() ? tmdlEditor() : queryFileEditor()), absent_(absent) {}

    WritePlan plan() && {
        for (const CellId id : contents_.allCells()) {
            planCell(id);
        }
        for (const auto& [name, state] : known_) {
            if (!contents_.find(sheet_.id, name) && stored_.contains(name)) {
                leave(name, "was deleted or renamed, but stays in the project. Remove it there.");
            }
        }
        for (const WritePlan::Change& change : plan_.changes) {
            const FileDraft& draft = drafts_.at(change.file);
            plan_.files.emplace(change.file,
                                WritePlan::File{draft.bytes(), draft.originalFingerprint()});
        }
        return std::move(plan_);
    }

private:
    bool isTmdl() const { return project_.format == TextProject::Format::Tmdl; }

    void leave(std::u16string_view name, std::string_view why) {
        plan_.notWritten.push_back(message("'{}' {}", name, why));
    }

    /// Returns whether `work` was done.
    bool attempt(const Text& name, FunctionRef<void()> work) {
        try {
            work();
            return true;
        } catch (const NotWritable& refusal) {
            leave(name, refusal.what());
            return false;
        }
    }

    void planCell(CellId id) {
        const Cell& cell = contents_.cell(id);
        const bool isOnSheet = contents_.sheetOf(id) == sheet_.id;
        const auto known = known_.find(cell.name);
        if (!isOnSheet || !isQuery(cell)) {
            leave(contents_.displayName(id),
                  isOnSheet ? "is not M." : message("is not on the sheet '{}'.", sheet_.name));
            if (!isOnSheet || known == known_.end()) {
                absent_.insert(id);
            }
        } else if (known != known_.end()) {
            planChanges(cell, known->second);
        } else if (stored_.contains(cell.name)) {
            requireUndisputed(cell.name, &QueryState::source, sourceOf(cell), sourceOf(cell));
        } else if (QueryState added; attempt(cell.name, [&] { added = addQuery(cell); })) {
            planAttributes(cell, added);
        } else {
            absent_.insert(id);
        }
    }

    /// As it will be read back. A file of M keeps no white space around a query.
    Text sourceOf(const Cell& cell) const {
        const std::u16string source = withUnixLineEnds(cell.formula()->source, mLanguage());
        const Span whole{0, static_cast<std::uint32_t>(source.size())};
        return Text(textOf(source, isTmdl() ? whole : trimmed(source, whole)));
    }

    void planChanges(const Cell& cell, QueryState state) {
        const Text source = sourceOf(cell);
        if (source != state.source &&
            requireUndisputed(cell.name, &QueryState::source, state.source, source)) {
            attempt(cell.name, [&] {
                requireUsableNames(source);
                const auto [file, index] = locate(cell.name);
                FileDraft& draft = draftOf(file);
                draft.setText(editor_.withSource(draft.text(), index, source));
                state.source = source;
                plan_.changes.push_back({cell.name, ChangeKind::Source, file, state});
            });
        }
        planAttributes(cell, state);
    }

    void planAttributes(const Cell& cell, QueryState state) {
        const bool isNew = !known_.contains(cell.name);
        if (cell.note != state.description &&
            (isNew || requireUndisputed(cell.name, &QueryState::description, state.description,
                                        cell.note))) {
            attempt(cell.name, [&] {
                const auto [file, index] = isNew ? lastAdded() : locate(cell.name);
                FileDraft& draft = draftOf(file);
                draft.setText(editor_.withDescription(draft.text(), index, cell.note));
                state.description = cell.note;
                plan_.changes.push_back({cell.name, ChangeKind::Description, file, state});
            });
        }
        if (cell.group != state.group) {
            leave(cell.name, "is in another group than in the project. Move it there too.");
        }
    }

    /// Throws if another program has changed that part too. Returns whether it is still to write.
    bool requireUndisputed(const Text& name, Text QueryState::* part, const Text& before,
                           const Text& wanted) const {
        const auto stored = stored_.find(name);
        if (stored != stored_.end() && stored->second.state.*part == wanted) {
            return false;
        }
        if (stored == stored_.end() || stored->second.state.*part != before) {
            refuseConflict(name);
        }
        return true;
    }

    [[noreturn]] static void refuseConflict(const Text& name) {
        throw FileChanged(FileError(
            message("Nothing was written: another program has changed '{}' since it was opened. "
                    "Save your work as a workbook, and open the project again.",
                    name)));
    }

    /// A query must not be written if it would not run in the project.
    void requireUsableNames(const Text& source) const {
        const QueryNames names(source);
        for (const auto& [section, name, span] : names.outer()) {
            const CellId cell =
                lookUp(contents_, sheet_.id, {.sheet = section, .name = name}).first;
            if (absent_.contains(cell)) {
                throw NotWritable(message("needs '{}', which is not written.", name));
            }
            if (cell != CellId::None && section && *section != hostSection) {
                throw NotWritable(message("names the sheet '{}', and the project has no sheets. "
                                          "Write just '{}'.",
                                          *section, name));
            }
        }
    }

    struct Location {
        fs::path file;
        std::size_t index = 0; ///< As the FileEditor counts.
    };

    Location locate(const Text& name) {
        const Query& query = *stored_.at(name).query;
        if (query.isComposed) {
            throw NotWritable("stands for a data source, or for a table's partitions together. "
                              "The project has no such query.");
        }
        const fs::path& file = query.file.empty() ? project_.forNewQueries : query.file;
        const std::vector<Query> queries = editor_.queriesIn(draftOf(file).original());
        const auto found = std::ranges::find_if(queries, [&](const Query& other) {
            return other.place.start == query.place.start && other.source == query.source;
        });
        if (found == queries.end()) {
            refuseConflict(name);
        }
        return {file, static_cast<std::size_t>(found - queries.begin())};
    }

    Location lastAdded() {
        const fs::path& file = plan_.changes.back().file;
        return {file, editor_.queriesIn(draftOf(file).text()).size() - 1};
    }

    QueryState addQuery(const Cell& cell) {
        const auto isTwin = [&](const Text& name) { return equalsIgnoringCase(name, cell.name); };
        if (std::ranges::any_of(onDisk_.queries, isTwin, &Query::name) ||
            std::ranges::any_of(plan_.changes, isTwin, &WritePlan::Change::query)) {
            throw NotWritable("differs from another query's name only in case. Rename it.");
        }
        // TMDL refuses a group that the model does not declare.
        const bool keepsGroup =
            !isTmdl() || std::ranges::any_of(onDisk_.queries, [&](const Query& other) {
                return !other.isComposed && other.group == cell.group;
            });
        const Query query{
            .name = cell.name, .source = sourceOf(cell), .group = keepsGroup ? cell.group : Text()};
        requireUsableNames(query.source);
        // A query without a file is in the one that was opened, which then takes the new ones too.
        const fs::path& first = onDisk_.queries.front().file;
        const fs::path file =
            first.empty() ? project_.forNewQueries : editor_.fileFor(query, project_.forNewQueries);
        const auto lineEnd = lineEndOf(draftOf(first.empty() ? file : first).original());
        FileDraft& draft = draftOf(file);
        draft.setText(editor_.withQuery(draft.text(), query, lineEnd));
        const QueryState state{.source = query.source, .group = query.group};
        plan_.changes.push_back({cell.name, ChangeKind::NewQuery, file, state});
        return state;
    }

    FileDraft& draftOf(const fs::path& file) {
        return drafts_.try_emplace(file, file).first->second;
    }

    const Contents& contents_;
    const Sheet& sheet_;
    const QueryStates& known_;
    const Extract& onDisk_;
    const TextProject& project_;
    std::map<Text, Stored> stored_;
    const FileEditor& editor_;
    std::set<CellId>& absent_;
    std::map<fs::path, FileDraft> drafts_;
    WritePlan plan_;
};

} // namespace

QueryState stateOf(const Cell& cell) {
    return {cell.formula()->source, cell.note, cell.group};
}

WritePlan planWriting(const Contents& contents, const QueryStates& known, const Extract& onDisk) {
    // A cell that turns out not to be written keeps out those that need it, also earlier ones.
    std::set<CellId> absent;
    for (;;) {
        const std::size_t before = absent.size();
        WritePlan plan = Planner(contents, known, onDisk, absent).plan();
        if (absent.size() == before) {
            return plan;
        }
    }
}

} // namespace cascade::foreign
