#include "workbook/workbook.h"

#include "core/text/message.h"
#include "culture/culture.h"
#include "culture/time_zone.h"
#include "sources/redirected_files.h"
#include "workbook/name_lookup.h"

#include <algorithm>
#include <chrono>
#include <random>

namespace cascade {
namespace {

Moment systemMoment() {
    using TickDuration = std::chrono::duration<Ticks, std::ratio<1, ticksPerSecond>>;
    const auto sinceEpoch = std::chrono::system_clock::now().time_since_epoch();
    const Ticks ticks = std::chrono::duration_cast<TickDuration>(sinceEpoch).count();
    thread_local std::mt19937_64 seeds(std::random_device{}() ^ static_cast<std::uint64_t>(ticks));
    return {.nowUtc = {DateTime::of(unixEpoch).ticks + ticks}, .seed = seeds()};
}

WorkbookOptions completed(WorkbookOptions options) {
    if (!options.defaultCulture) {
        // A culture is its tag alone, so that a workbook which names it calculates the same.
        options.defaultCulture = Culture::named(Culture::system()->tag());
    }
    if (!options.moment) {
        options.moment = systemMoment;
    }
    return options;
}

} // namespace

Workbook::Workbook(Contents contents, WorkbookOptions options)
    : contents_(contents.sheets().empty() ? Contents::blank() : std::move(contents)),
      options_(completed(std::move(options))), calculator_(contents_, makeEnvironment()) {}

void Workbook::change(std::string label, Edits edits) {
    if (!edits.empty()) {
        history_.record(std::move(label), applyAll(std::move(edits)));
    }
}

void Workbook::continueChange(std::string label, Edits edits) {
    const History::Step* last = history_.nextUndo();
    if (last && last->label == label && !history_.nextRedo()) {
        history_.extend(applyAll(std::move(edits)));
    } else {
        change(std::move(label), std::move(edits));
    }
}

bool Workbook::undo() {
    const History::Step* step = history_.nextUndo();
    if (step) {
        history_.undone(applyAll(step->edits));
    }
    return step != nullptr;
}

bool Workbook::redo() {
    const History::Step* step = history_.nextRedo();
    if (step) {
        history_.redone(applyAll(step->edits));
    }
    return step != nullptr;
}

CellId Workbook::set(std::u16string_view name, CellBody body) {
    Address address = locate(contents_, name);
    Edits edits;
    if (address.cell) {
        Cell cell = contents_.cell(*address.cell);
        cell.body = std::move(body);
        edits.emplace_back(edit::ReplaceCell{*address.cell, std::move(cell)});
    } else {
        if (address.sheet == SheetId::None) {
            address.sheet = contents_.nextSheetId();
            edits.emplace_back(edit::InsertSheet{address.sheetName});
        }
        address.cell = static_cast<CellId>(contents_.cellIdLimit());
        edits.emplace_back(edit::InsertCell{address.sheet, {address.cellName, std::move(body)}});
    }
    change(message("Edit {}", address.cellName), std::move(edits));
    return *address.cell;
}

void Workbook::setOptions(WorkbookOptions options) {
    options_ = completed(std::move(options));
    calculator_.setEnvironment(makeEnvironment());
}

std::vector<CellId> Workbook::recalculate(CalculationListener* listener) {
    return calculator_.recalculate(options_.moment(), listener);
}

std::shared_ptr<const Environment> Workbook::makeEnvironment() const {
    const Settings& settings = contents_.settings();
    Environment environment{options_.culture, options_.timeZone, options_.files, options_.cancel,
                            options_.trace};
    environment.rules = options_.rules.value_or(settings.rules);
    if (options_.files) {
        environment.files = std::make_shared<RedirectedFiles>(
            options_.files, merged(settings.standIns, options_.standIns), options_.finder);
    }
    if (!environment.culture) {
        environment.culture =
            settings.culture.empty() ? options_.defaultCulture : Culture::named(settings.culture);
    }
    if (!environment.timeZone) {
        environment.timeZone =
            settings.timeZone.empty() ? TimeZone::system() : TimeZone::named(settings.timeZone);
    }
    return std::make_shared<const Environment>(std::move(environment));
}

Edits Workbook::applyAll(Edits edits) {
    Edits inverse;
    inverse.reserve(edits.size());
    try {
        for (Edit& change : edits) {
            inverse.push_back(applyOne(std::move(change)));
        }
    } catch (const EditRefused&) {
        for (; !inverse.empty(); inverse.pop_back()) {
            applyOne(std::move(inverse.back()));
        }
        throw;
    }
    std::ranges::reverse(inverse);
    return inverse;
}

Edit Workbook::applyOne(Edit change) {
    Edit inverse = contents_.apply(std::move(change));
    if (std::holds_alternative<edit::ChangeSettings>(inverse)) {
        calculator_.setEnvironment(makeEnvironment());
    } else {
        calculator_.noteEdit(inverse);
    }
    if (edited_) {
        edited_(inverse);
    }
    return inverse;
}

} // namespace cascade
