#pragma once

#include "core/text/message.h"
#include "storage/file_error.h"

#include <unistd.h>

#include <system_error>
#include <utility>

namespace cascade {

/// Owns a POSIX file descriptor, or the -1 of a failed `open`.
class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&&) = delete;
    ~Descriptor() {
        if (isOpen()) {
            ::close(number_);
        }
    }

    bool isOpen() const { return number_ >= 0; }
    int number() const { return number_; }

private:
    int number_;
};

/// Throws a FileError with the cause that `errno` gives.
[[noreturn]] inline void refuseWithErrno(std::string_view doing) {
    throw FileError(message("Cannot {}: {}.", doing, std::generic_category().message(errno)));
}

} // namespace cascade
