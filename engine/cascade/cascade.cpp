#include "cascade/cascade.h"

#include "calculation/calculated_workbook.h"
#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "core/values/function.h"
#include "foreign/readers.h"
#include "storage/disk_file_system.h"
#include "storage/save_guard.h"
#include "workbook/input_table.h"
#include "workbook/languages.h"
#include "workbook/name_lookup.h"

#include <mutex>

namespace cascade {
namespace {

/// Holds a host's function to its signature, in both directions.
class CheckedFunction final : public Function {
public:
    CheckedFunction(std::string_view name, Signature signature, Book::HostFunction body)
        : name_(name), signature_(std::move(signature)), body_(std::move(body)) {}

    Signature signature() const override { return signature_; }

    Value call(Context&, std::span<const Value> arguments) const override {
        if (arguments.size() != signature_.parameters.size()) {
            fail(message("{} takes {} arguments, but was given {}.", name_,
                         signature_.parameters.size(), arguments.size()));
        }
        std::vector<Value> checked;
        checked.reserve(signature_.parameters.size());
        for (const Signature::Parameter& parameter : signature_.parameters) {
            checked.push_back(fitted(arguments[checked.size()], *parameter.kind,
                                     message("The argument '{}'", parameter.name)));
        }
        Value result;
        try {
            const std::scoped_lock lock(mutex_);
            result = body_(checked);
        } catch (const Cancelled&) {
            throw;
        } catch (const std::bad_alloc&) {
            throw;
        } catch (const std::exception& failure) {
            fail(message("{} failed: {}", name_, failure.what()));
        }
        return fitted(orRaise(result), *signature_.result, "The result");
    }

private:
    [[noreturn]] static void fail(const std::string& why) {
        raise(makeError(u"Expression.Error", why));
    }

    Value fitted(const Value& value, Kind kind, std::string_view what) const {
        Value stored = storedAs(kind, value);
        if (!stored.isNull() && !stored.is(kind)) {
            fail(message("{} of {} must be a {}, but is a {}.", what, name_, kindName(kind),
                         kindName(value.kind())));
        }
        return stored;
    }

    std::string name_;
    Signature signature_;
    Book::HostFunction body_;
    mutable std::mutex mutex_;
};

} // namespace

class Book::State final : private CalculationListener {
public:
    State(Contents contents, WorkbookOptions options)
        : workbook(std::move(contents), std::move(options)) {
        workbook.onEdited([this](const Edit& inverse) { noteEdit(inverse); });
        update();
    }

    CellId find(std::string_view name) const {
        return requireCell(workbook.contents(), toUtf16(name));
    }

    void set(std::string_view name, CellBody body) {
        workbook.set(toUtf16(name), std::move(body));
        update();
    }

    /// A `cancel` is meant for the work that was going on, not for what comes next.
    const CancelFlag& forgetCancel() const {
        workbook.options().cancel->clear();
        return *workbook.options().cancel;
    }

    void update() {
        do {
            forgetCancel();
            try {
                workbook.recalculate(this);
            } catch (const Cancelled&) {
                workbook.calculator().giveUpInterrupted("The calculation was cancelled.");
            }
        } while (!workbook.calculator().isUpToDate());
        announceChanges();
    }

    CalculatedWorkbook workbook;
    SaveGuard guard;
    Listener listener;

private:
    /// By CellId. Empty where it has not been needed yet.
    using Names = std::vector<std::string>;

    void ran(const Run& run) override {
        if (listener && run.change != Change::None) {
            changed_.push_back(run.cell);
        }
    }

    /// Whether a name needs its sheet depends on the names of all other cells.
    void noteEdit(const Edit& inverse) {
        const auto* replaced = std::get_if<edit::ReplaceCell>(&inverse);
        if (!replaced || replaced->cell.name != workbook.contents().cell(replaced->id).name) {
            names_.reset();
        }
    }

    /// The listener may itself change the workbook, even while it is using a name.
    void announceChanges() {
        const Contents& contents = workbook.contents();
        const std::vector<CellId> changed = std::exchange(changed_, {});
        // A program that adds cell after cell must not pay for a whole table of names each time.
        constexpr std::size_t leastShare = 16;
        if (!names_ && changed.size() > contents.cellIdLimit() / leastShare) {
            names_ = std::make_shared<Names>(contents.cellIdLimit());
        }
        const std::shared_ptr<Names> names = names_;
        for (const CellId id : changed) {
            std::string unkept;
            std::string& name = names && names == names_ ? (*names)[nodeOf(id)] : unkept;
            if (name.empty() && contents.contains(id)) {
                name = toUtf8(contents.displayName(id));
            }
            if (listener && !name.empty()) {
                listener(name, Value(workbook.result(id).value));
            }
        }
    }

    std::vector<CellId> changed_;
    /// Spelling a cell's name for the listener would take longer than running the cell.
    std::shared_ptr<Names> names_;
};

Book::Book(std::string_view culture) {
    Contents contents = Contents::blank();
    contents.apply(edit::ChangeSettings{{.culture = std::string(culture)}});
    state_ = std::make_unique<State>(std::move(contents), WorkbookOptions());
}

Book::Book(std::unique_ptr<State> state) : state_(std::move(state)) {}
Book::Book(Book&& other) noexcept = default;
Book& Book::operator=(Book&& other) noexcept = default;
Book::~Book() = default;

Book Book::open(const std::string& path) {
    OpenedFile file = foreign::open(path);
    SaveGuard guard;
    guard.noteOpened(path, file);
    auto files = std::make_shared<DiskFileSystem>(file.home);
    auto state = std::make_unique<State>(std::move(file.contents),
                                         WorkbookOptions{.files = std::move(files)});
    state->guard = std::move(guard);
    return Book(std::move(state));
}

void Book::setPowerFx(std::string_view name, std::string_view formula) {
    state_->set(name, Formula{&powerFxLanguage(), Text::fromUtf8(formula)});
}

void Book::setM(std::string_view name, std::string_view formula) {
    state_->set(name, Formula{&mLanguage(), Text::fromUtf8(formula)});
}

void Book::setValue(std::string_view name, Value value) {
    state_->set(name, HostValue{std::move(value)});
}

void Book::setFunction(std::string_view name, const std::vector<Parameter>& parameters, Kind result,
                       HostFunction function) {
    Signature signature{.result = result};
    for (const Parameter& parameter : parameters) {
        signature.parameters.push_back({Text::fromUtf8(parameter.name), parameter.kind});
    }
    setValue(name, Ref<const Function>(
                       make<CheckedFunction>(name, std::move(signature), std::move(function))));
}

void Book::remove(std::string_view name) {
    state_->workbook.change("Remove", {edit::RemoveCell{state_->find(name)}});
    state_->update();
}

Value Book::value(std::string_view name) const {
    state_->forgetCancel();
    return state_->workbook.result(state_->find(name)).value;
}

std::string Book::literal(std::string_view name) const {
    const CancelScope scope(&state_->forgetCancel());
    const CellId id = state_->find(name);
    const Language* own = state_->workbook.contents().cell(id).language();
    const Language& language = own ? *own : mLanguage();
    return toUtf8(language.literal(state_->workbook.calculator().resultAsSeenBy(language, id)));
}

void Book::onChange(Listener listener) {
    state_->listener = std::move(listener);
}

void Book::cancel() {
    state_->workbook.options().cancel->request();
}

void Book::save(const std::string& path) const {
    try {
        state_->guard.save(state_->workbook.contents(), path, Overwrite::IfUnchanged);
    } catch (const cascade::FileChanged& refusal) {
        throw FileChanged(refusal.what());
    }
}

void Book::forceSave(const std::string& path) const {
    state_->guard.save(state_->workbook.contents(), path, Overwrite::Always);
}

} // namespace cascade
