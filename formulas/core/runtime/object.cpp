#include "core/runtime/object.h"

#include <vector>

namespace cascade {

void Object::destroy() const noexcept {
    // Destructors nest up to this depth. What lies deeper waits for the outermost one to finish.
    constexpr int maxNesting = 64;
    thread_local int nesting = 0;
    thread_local std::vector<const Object*>* postponed = nullptr;

    if (nesting >= maxNesting) {
        postponed->push_back(this);
        return;
    }
    ++nesting;
    if (nesting > 1) {
        delete this;
    } else {
        std::vector<const Object*> waiting;
        postponed = &waiting;
        delete this;
        while (!waiting.empty()) {
            const Object* next = waiting.back();
            waiting.pop_back();
            delete next;
        }
        postponed = nullptr;
    }
    --nesting;
}

} // namespace cascade
