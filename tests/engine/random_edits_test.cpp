// After any edits, a workbook must hold what a fresh calculation of its contents gives.

#include "calculation/scenario.h"
#include "core/text/message.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "workbook/languages.h"

#include <map>
#include <random>
#include <set>

using namespace cascade;
using namespace cascade::testing;

namespace {

constexpr std::array powerFxFormulas{
    "1",
    "2",
    "1.0",
    "\"t\"",
    "true",
    "1/0",
    "1 +",
    "// nothing",
    "? + ?",
    "? & ?",
    "?",
    "Other!?",
    "Other.?",
    "Parent.?",
    "If(? > 1, ?, 0)",
    "IfError(?, 7)",
    "Min(?, 1)",
    "Table({a: 5}, {a: 6})",
    "Table({b: ?})",
    "Sum(?, ?)",
    "With({a: 3}, ? + ?)",
    "{a: ?}",
    "{Red: 1}",
    "?.a",
    "Color.Red",
    "?(2)",
    "(n: Decimal): Decimal = n + ?",
    "Self.Name & Self.Note & Self.Sheet",
    "Text(1.5) & TimeZoneOffset(Date(2026, 1, 1))",
};

constexpr std::array mFormulas{
    "1",
    "\"t\"",
    "null",
    "? + ?",
    "?",
    "try ? otherwise 0",
    "let a = 4 in ? + ?",
    "[a = ?, b = 2]",
    "#table({\"a\"}, {{1}, {2}})",
    "?(1)",
    "Main!?",
    "(n) => if n < 1 then 0 else ?(n - 1) + 1",
    "Excel.CurrentWorkbook()[Name]",
    "Excel.CurrentWorkbook(){0}[Content]",
    "Record.FieldNames(#sections)",
    "Record.FieldNames(Record.FieldValues(#sections){0})",
};

/// Makes edits of every kind among a few names, so that cycles, missing and ambiguous names,
/// shadowing and changes of type all happen often.
class RandomEditor {
public:
    RandomEditor(Model& model, unsigned seed) : model_(model), random_(seed) {}

    void edit() {
        const auto choice = random_() % 20;
        try {
            if (choice < 10) {
                model_.set(toUtf16(message("{}!{}", sheetName(), name())), body());
            } else if (choice < 17) {
                change();
            } else if (choice < 19) {
                model_.undo();
            } else {
                model_.redo();
            }
        } catch (const EditRefused&) {
            return; // Such as a name that is taken. What was made of the step is taken back.
        }
    }

    bool sometimes() { return random_() % 3 != 0; }

private:
    template <typename Choices>
    auto pick(const Choices& choices) {
        return choices[random_() % choices.size()];
    }
    Text name() { return pick(std::array{u"a", u"b", u"c", u"d", u"e", u"Color"}); }
    Text sheetName() { return pick(std::array{u"Main", u"Main", u"Other", u"a"}); }

    Formula formula(const Language& language, std::string pattern) {
        for (std::size_t mark = 0; (mark = pattern.find('?')) != std::string::npos;) {
            pattern.replace(mark, 1, name().utf8());
        }
        return {&language, toUtf16(pattern)};
    }

    CellBody body() {
        const auto choice = random_() % 20;
        if (choice < 10) {
            return formula(powerFxLanguage(), pick(powerFxFormulas));
        }
        if (choice < 15) {
            return formula(mLanguage(), pick(mFormulas));
        }
        if (choice < 18) {
            return InputTable{{{u"a", Kind::Number}},
                              {{u"n", formula(powerFxLanguage(), "a + ?")}},
                              {{static_cast<double>(random_() % 3)}}};
        }
        if (choice < 19) {
            return Action{formula(powerFxLanguage(), "Set(?, 1)")};
        }
        return HostValue{static_cast<double>(random_() % 3)};
    }

    Cell altered(Cell cell) {
        (sometimes() ? cell.name : cell.note) = name();
        return cell;
    }

    void change() {
        const Contents& contents = model_.contents();
        const SheetId sheet = pick(contents.sheets()).id;
        Edits edits{
            edit::InsertCell{sheet, {name(), body()}, 0},
            edit::InsertSheet{sheetName(), 0},
            edit::RemoveSheet{sheet},
            edit::RenameSheet{sheet, sheetName()},
            edit::MoveSheet{sheet, 0},
            edit::ChangeSettings{{.culture = pick(std::array{"en-US", "de-DE"}),
                                  .timeZone = pick(std::array{"UTC", "Asia/Tokyo"})}},
        };
        if (const std::vector<CellId> cells = contents.allCells(); !cells.empty()) {
            const CellId cell = pick(cells);
            edits.emplace_back(edit::RemoveCell{cell});
            edits.emplace_back(edit::ReplaceCell{cell, altered(contents.cell(cell))});
            edits.emplace_back(edit::MoveCell{cell, sheet, 0});
        }
        model_.change("Edit", sometimes() ? Edits{pick(edits)} : Edits{pick(edits), pick(edits)});
    }

    Model& model_;
    std::mt19937 random_;
};

std::string everything(const Model& model) {
    std::string text;
    for (const CellId id : model.contents().allCells()) {
        const Formula* formula = model.contents().cell(id).formula();
        text += message("{} = {} -> {}\n", model.contents().displayName(id),
                        formula ? formula->source : u"…", model.shown(id));
    }
    return text;
}

/// Gives the input constants of several types, in a copy of the model and in a Scenario for each
/// other cell. Returns the first difference, or nothing.
std::string compareWithEdits(const Model& model, CellId input, Scenario::Thread thread,
                             std::size_t& changedResults) {
    const Contents& contents = model.contents();
    std::map<CellId, Scenario> scenarios;
    for (const CellId id : contents.allCells()) {
        if (id != input && contents.cell(id).language() && !contents.cell(id).isAction()) {
            scenarios.try_emplace(id, model.calculator(), std::vector{Scenario::Input{input}},
                                  std::vector{id}, thread);
        }
    }
    Model edited(contents);
    Cell cell = contents.cell(input);
    const auto constants =
        cell.language() == &mLanguage()
            ? std::array{u"3", u"#table({\"a\"}, {{8}})", u"[Red = 2, a = 9]", u"\"u\"", u"4"}
            : std::array{u"3", u"Table({a: 8})", u"{Red: 2, a: 9}", u"Table({z: 1})", u"4"};
    for (const char16_t* constant : constants) {
        cell.formula()->source = constant;
        edited.apply({edit::ReplaceCell{input, cell}});
        for (auto& [id, scenario] : scenarios) {
            scenario.set(input, edited.result(input).value);
            scenario.calculate();
            const std::string shown = model.shown(id, scenario.outcome(id).result);
            if (shown != edited.shown(id)) {
                return message("{} is {} after an edit of {}, in\n{}", contents.displayName(id),
                               shown, contents.displayName(input), everything(edited));
            }
            changedResults += shown == model.shown(id) ? 0 : 1;
        }
    }
    return {};
}

} // namespace

class RandomEditsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void incrementalEqualsFresh_data() {
        QTest::addColumn<bool>("isParallel");
        QTest::newRow("one by one") << false;
        QTest::newRow("side by side") << true;
    }

    void incrementalEqualsFresh() {
        QFETCH(bool, isParallel);
        std::set<std::size_t> kindsOfEdit;
        for (unsigned seed = 1; seed <= 200; ++seed) {
            Model model(Contents::blank(),
                        {.parallelCells = isParallel ? ParallelCells::All : ParallelCells::Heavy});
            model.onEdited([&](const Edit& inverse) { kindsOfEdit.insert(inverse.index()); });
            RandomEditor editor(model, seed);
            for (int step = 0; step < 60; ++step) {
                editor.edit();
                if (editor.sometimes()) {
                    std::vector<CellId> ran = model.recalculate();
                    std::ranges::sort(ran);
                    QVERIFY(std::ranges::adjacent_find(ran) == ran.end());
                    const std::string kept = everything(model);
                    const std::string fresh = everything(Model(model.contents()));
                    QVERIFY2(kept == fresh, message("seed {}:\n{}\n{}", seed, kept, fresh).c_str());
                }
            }
        }
        QCOMPARE(kindsOfEdit.size(), std::variant_size_v<Edit>);
    }

    void theJournalKeepsACopyEqual() {
        for (unsigned seed = 1; seed <= 50; ++seed) {
            Model model;
            Contents copy = model.contents();
            Edits journal;
            model.keepJournalIn(journal);
            RandomEditor editor(model, seed);
            for (int step = 0; step < 60; ++step) {
                editor.edit();
            }
            for (Edit& change : journal) {
                copy.apply(std::move(change));
            }
            model.update();
            QCOMPARE(copy.allCells(), model.contents().allCells());
            QCOMPARE(copy.cellIdLimit(), model.contents().cellIdLimit());
            COMPARE_TEXT(everything(Model(copy)), everything(model));
        }
    }

    void aScenarioEqualsTheEditsThatItStandsFor() {
        std::size_t changedResults = 0;
        for (unsigned seed = 1; seed <= 300; ++seed) {
            Model model;
            RandomEditor editor(model, seed);
            for (int step = 0; step < 40; ++step) {
                editor.edit();
            }
            model.update();
            const auto thread = seed % 2 ? Scenario::Thread::Any : Scenario::Thread::SameAsBase;
            for (const CellId input : model.contents().allCells()) {
                if (std::holds_alternative<Formula>(model.contents().cell(input).body)) {
                    const std::string fault =
                        compareWithEdits(model, input, thread, changedResults);
                    QVERIFY2(fault.empty(), message("seed {}: {}", seed, fault).c_str());
                }
            }
        }
        QVERIFY(changedResults > 1'000);
    }
};

QTEST_APPLESS_MAIN(RandomEditsTest)
#include "random_edits_test.moc"
