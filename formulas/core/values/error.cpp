#include "core/values/error.h"

namespace cascade {

Value makeError(ErrorDetails details) {
    return make<Error>(std::move(details));
}

Value makeError(std::u16string_view reason, std::string_view message) {
    return makeError({.message = Text::fromUtf8(message), .reason = Text(reason)});
}

Value withOrigin(const Value& error, const Origin& origin) {
    if (error.as<Error>().origin) {
        return error;
    }
    ErrorDetails details = error.as<Error>().details();
    details.origin = origin;
    return makeError(std::move(details));
}

void raise(const Value& error) {
    throw RaisedError(error);
}

} // namespace cascade
