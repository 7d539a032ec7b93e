#include "m/evaluation/kept_steps.h"

#include "core/values/settled.h"
#include "m/evaluation/operands.h"

#include <algorithm>
#include <unordered_map>

namespace cascade::m {
namespace {

/// One name that a step uses: another step's, or else a cell's value.
struct Use {
    std::optional<std::size_t> step;
    Value input;
};

struct Step {
    StepText text;
    std::vector<Use> uses;
    Value slot;
};

struct KeptSteps final : Object {
    std::vector<Step> steps;
};

std::vector<Step> stepsOf(const node::Bindings& form, std::span<const StepText> texts,
                          const Frame& frame) {
    std::vector<Step> steps;
    steps.reserve(texts.size());
    for (const node::Binding& binding : form.bindings) {
        Step& step = steps.emplace_back(Step{texts[steps.size()]});
        for (const Slot slot : binding.routine->captures) {
            step.uses.push_back(slot.area == Slot::Area::Local ? Use{slot.index - form.firstLocal}
                                                               : Use{.input = frame[slot]});
        }
    }
    return steps;
}

/// Compares the steps of two runs.
class Comparison {
public:
    Comparison(std::span<const Step> before, std::span<const Step> now, const OutsideReads& reads)
        : before_(before), now_(now), matches_(now.size()),
          readsTime_(reads.clock || reads.random) {
        std::unordered_map<Text, const Step*> byName;
        for (const Step& step : before) {
            byName[step.text.name] = &step;
        }
        for (std::size_t index = 0; index < now.size(); ++index) {
            const auto found = byName.find(now[index].text.name);
            matches_[index] = found != byName.end() && isSame(*found->second, now[index])
                                  ? found->second
                                  : nullptr;
        }
        dropReadersOfChanges();
    }

    /// For each step, its earlier self, or null if it must run.
    const std::vector<const Step*>& matches() const { return matches_; }

    /// Whether each step that read files is kept. If not, there is no telling which of the files
    /// the others depend on.
    bool keepsAllReaders() const {
        return std::ranges::all_of(before_, [this](const Step& step) {
            return !step.text.readsFiles || std::ranges::count(matches_, &step) > 0;
        });
    }

private:
    bool isSame(const Step& earlier, const Step& step) const {
        const auto isSameUse = [this](const Use& old, const Use& use) {
            if (old.step || use.step) {
                return old.step && use.step &&
                       before_[*old.step].text.name == now_[*use.step].text.name;
            }
            // What is not settled may hold a function, which reads the clock as its caller.
            return certainlySame(old.input, use.input) && (!readsTime_ || isSettled(use.input));
        };
        return earlier.text.span == step.text.span && earlier.text.source == step.text.source &&
               !(readsTime_ && step.text.isVolatile) &&
               std::ranges::equal(earlier.uses, step.uses, isSameUse);
    }

    void dropReadersOfChanges() {
        const auto hasChanged = [this](const Use& use) { return use.step && !matches_[*use.step]; };
        // A step may use a later one, so one pass may not find all.
        for (bool droppedAny = true; std::exchange(droppedAny, false);) {
            for (std::size_t index = 0; index < now_.size(); ++index) {
                if (matches_[index] && std::ranges::any_of(now_[index].uses, hasChanged)) {
                    matches_[index] = nullptr;
                    droppedAny = true;
                }
            }
        }
    }

    std::span<const Step> before_;
    std::span<const Step> now_;
    std::vector<const Step*> matches_;
    bool readsTime_; ///< Whether the earlier run read the clock or random numbers.
};

/// The slots that the steps take over.
std::vector<std::optional<Value>> takeOver(std::span<const Step> steps, EarlierRun& earlier,
                                           Context& context) {
    std::vector<std::optional<Value>> slots(steps.size());
    const Ref<Object> work = std::exchange(earlier.work, nullptr);
    const auto* kept = dynamic_cast<const KeptSteps*>(work.get());
    if (!kept) {
        return slots;
    }
    const Comparison comparison(kept->steps, steps, earlier.reads);
    if (!comparison.keepsAllReaders()) {
        return slots;
    }
    for (std::size_t index = 0; index < steps.size(); ++index) {
        if (const Step* match = comparison.matches()[index]) {
            slots[index] = match->slot;
        }
    }
    if (std::ranges::any_of(slots, [](const auto& slot) { return slot && slot->is(Kind::Lazy); })) {
        context.noteAgain(earlier.reads.paths);
    }
    return slots;
}

} // namespace

Value evaluateKeepingSteps(const node::Let& let, std::span<const StepText> texts, Frame& frame,
                           EarlierRun& earlier) {
    const auto kept = make<KeptSteps>();
    kept->steps = stepsOf(let.steps, texts, frame);
    const std::span<Value> slots =
        bindAll(let.steps, frame, takeOver(kept->steps, earlier, frame.context));
    // A step that was calculated on the spot is too quick to be worth keeping for its own sake.
    if (std::ranges::any_of(slots, [](const Value& slot) { return slot.is(Kind::Lazy); })) {
        for (std::size_t index = 0; index < slots.size(); ++index) {
            kept->steps[index].slot = slots[index];
        }
        earlier.workLeft = kept;
    }
    return let.body->evaluate(frame);
}

} // namespace cascade::m
