#include "presentation/source_list.h"

#include "calculation/evaluate.h"
#include "core/text/message.h"
#include "core/text/source_text.h"
#include "m/analysis/source_calls.h"
#include "sources/identity.h"
#include "sources/redirected_files.h"
#include "value_text/display.h"
#include "workbook/languages.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

namespace cascade {
namespace {

namespace fs = std::filesystem;
using Form = Source::Form;
using State = Source::State;

Form formOf(m::SourceKind kind) {
    return kind == m::SourceKind::File     ? Form::File
           : kind == m::SourceKind::Folder ? Form::Folder
                                           : Form::Connection;
}

class SourceLister {
public:
    explicit SourceLister(Calculator& calculator)
        : calculator_(calculator),
          files_(dynamic_cast<const RedirectedFiles*>(calculator.environment()->files.get())) {}

    std::vector<Source> list() && {
        const Contents& contents = calculator_.contents();
        const std::vector<CellId> cells = contents.allCells();
        for (const CellId id : cells) {
            if (contents.cell(id).language() == &mLanguage()) {
                for (const m::SourceCall& call :
                     m::findSourceCalls(contents.cell(id).formula()->source)) {
                    addCall(id, call);
                }
            }
        }
        for (const CellId id : cells) {
            if (const Ref<const KeepAlive>& keepAlive = calculator_.outcome(id).keepAlive) {
                for (const OutsideReads::Path& read : keepAlive->context().outsideReads().paths) {
                    addPath(id, read.path, std::nullopt);
                }
            }
        }
        return std::move(sources_);
    }

private:
    /// A text, or an error.
    Value argumentOf(CellId cell, const m::SourceCall::Argument& argument) {
        const Place place{calculator_.contents().sheetOf(cell), cell};
        const Evaluation evaluation = evaluate(calculator_, {&mLanguage(), argument.formula}, place,
                                               *calculator_.makeContext());
        const Value& value = evaluation.outcome.result.value;
        if (!evaluation.diagnostics.empty()) {
            return makeError(u"Expression.Error", evaluation.diagnostics.front().message);
        }
        return value.is(Kind::Text) || value.isError()
                   ? value.plain()
                   : makeError(u"Expression.Error",
                               message("Its value is of the type {}, and no text.",
                                       kindName(value.kind())));
    }

    void addCall(CellId cell, const m::SourceCall& call) {
        const Contents& contents = calculator_.contents();
        if (!contents.cellsNamed(call.function).empty()) {
            return;
        }
        const Form form = formOf(call.kind);
        std::vector<std::string> parts;
        Value failure;
        for (const m::SourceCall::Argument& argument : call.identity) {
            const Value part = argumentOf(cell, argument);
            failure = part.isError() ? part : failure;
            parts.push_back(
                toUtf8(part.isError()
                           ? oneLine(textOf(contents.cell(cell).formula()->source, argument.span))
                           : part.asText()));
        }
        const std::string identity = message("{}", fmt::join(parts, "/"));
        if (form == Form::Connection) {
            const std::string name = call.function.utf8();
            add(cell,
                {parts.empty() ? name : withoutSecrets(identity), form, State::NoConnector, name});
        } else if (!failure.isError()) {
            addPath(cell, identity, form);
        } else if (failure.as<Error>().reason != m::SourceCall::unknownArgument) {
            // What a function reads is among the reads of the cells that call it.
            add(cell, {identity, form, State::Unknown, failure.as<Error>().message.utf8()});
        }
    }

    /// `form` is known for a path that a query names, and not for one that it was seen to read.
    void addPath(CellId cell, const std::string& path, std::optional<Form> form) {
        const WrittenPath written(path);
        for (Source& known : sources_) {
            if (known.form != Form::Connection && covers(known, written, !form)) {
                noteReader(known, cell);
                return;
            }
        }
        Source source{path, form.value_or(Form::File)};
        look(source);
        if (std::error_code ignored;
            !form && source.isAvailable() && fs::is_directory(source.detail, ignored)) {
            source.form = Form::Folder;
        }
        add(cell, std::move(source));
    }

    static bool covers(const Source& known, const WrittenPath& path, bool mayBeInside) {
        const WrittenPath identity(known.identity);
        if (mayBeInside && known.form == Form::Folder) {
            return path.isWithin(identity) ||
                   (known.isAvailable() && path.isWithin(WrittenPath(known.detail)));
        }
        return path.isWithin(identity) && identity.isWithin(path);
    }

    void look(Source& source) const {
        if (!files_) {
            return;
        }
        const auto [way, place, rivals] = files_->redirect(source.identity);
        if (!rivals.empty()) {
            source.state = State::Ambiguous;
            source.detail = message("{}, {}", place, fmt::join(rivals, ", "));
        } else if (const std::optional<std::string> found = files_->locate(source.identity)) {
            source.state = way == Redirection::Way::AsWritten ? State::Found
                           : way == Redirection::Way::Search  ? State::FoundBySearch
                                                              : State::StoodIn;
            source.detail = *found;
        } else {
            // No formula may learn what exists elsewhere, but this list is for the user.
            const fs::path full = fs::path(files_->locate(".").value_or("")) / place;
            std::error_code ignored;
            const bool isThere = fs::exists(full, ignored);
            source.state = isThere ? State::NeedsConsent : State::Missing;
            source.detail = isThere || way != Redirection::Way::AsWritten
                                ? full.lexically_normal().string()
                                : "";
        }
    }

    void add(CellId cell, Source source) {
        const auto known = std::ranges::find_if(sources_, [&](const Source& other) {
            return other.identity == source.identity && other.form == source.form;
        });
        noteReader(known == sources_.end() ? sources_.emplace_back(std::move(source)) : *known,
                   cell);
    }

    static void noteReader(Source& source, CellId cell) {
        if (std::ranges::find(source.readers, cell) == source.readers.end()) {
            source.readers.push_back(cell);
        }
    }

    Calculator& calculator_;
    const RedirectedFiles* files_;
    std::vector<Source> sources_;
};

} // namespace

std::string_view wordsFor(Form form) {
    return form == Form::File ? "file" : form == Form::Folder ? "folder" : "connection";
}

std::string_view wordsFor(State state) {
    switch (state) {
    case State::Found:
        return "found";
    case State::FoundBySearch:
        return "found by search";
    case State::StoodIn:
        return "stood in for";
    case State::Missing:
        return "not found";
    case State::Ambiguous:
        return "ambiguous";
    case State::NeedsConsent:
        return "needs consent";
    case State::NoConnector:
        return "no connector";
    case State::Unknown:
        break;
    }
    return "unknown";
}

std::vector<Source> listSources(Calculator& calculator) {
    return SourceLister(calculator).list();
}

} // namespace cascade
