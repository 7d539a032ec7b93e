#pragma once

#include "core/values/result.h"

#include <string>

namespace cascade {

enum class NoticeKind : std::uint8_t { Information, Success, Warning, Error };

/// What an action may do. The host gathers the changes and applies them when the action ends.
class Effects {
public:
    virtual ~Effects() = default;

    /// Gives a writable input a new value. The action's own later reads of it see that value.
    virtual void assign(std::uint32_t input, const Result& result) = 0;
    virtual void notify(NoticeKind kind, const std::string& message) = 0;
};

} // namespace cascade
