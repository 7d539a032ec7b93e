#pragma once

#include "core/values/list.h"
#include "powerfx/values/errors.h"

namespace cascade::powerfx {

/// `work(list)` for a Dynamic value that is a list. A blank or an error passes through, and any
/// other value is an error of `function`.
template <typename Work>
Value forDynamicList(const Value& value, std::string_view function, const Work& work) {
    if (value.is(Kind::List)) {
        return work(value.as<List>());
    }
    if (value.isNull() || value.isError()) {
        return value;
    }
    return errorOf(ErrorKind::InvalidArgument, "{} needs a list, but this Dynamic value is a {}.",
                   function, kindName(value.kind()));
}

} // namespace cascade::powerfx
