#include "sources/written_path.h"

#include "core/text/unicode.h"
#include "culture/casing.h"

#include <algorithm>

namespace cascade {
namespace {

constexpr std::string_view slashes = "/\\";

/// Takes the root off the path.
std::string takeRoot(std::string_view& path) {
    const bool hasDrive = path.size() >= 2 && isAsciiLetter(static_cast<unsigned char>(path[0])) &&
                          path[1] == ':' && (path.size() == 2 || path.find_first_of(slashes) == 2);
    if (hasDrive) {
        const std::string drive(path.substr(0, 2));
        path.remove_prefix(2);
        return drive + '\\';
    }
    if (path.starts_with("\\\\")) {
        return "\\\\";
    }
    return path.starts_with('/') ? "/" : "";
}

} // namespace

bool isSameNameIgnoringCase(std::string_view one, std::string_view other) {
    return one == other || equalsIgnoringCase(toUtf16(one), toUtf16(other));
}

WrittenPath::WrittenPath(std::string_view path) : root_(takeRoot(path)) {
    while (!path.empty()) {
        const std::string_view name = path.substr(0, path.find_first_of(slashes));
        path.remove_prefix(std::min(name.size() + 1, path.size()));
        if (name == ".." && !names_.empty() && names_.back() != "..") {
            names_.pop_back();
        } else if (name == ".." ? !isAbsolute() : !name.empty() && name != ".") {
            names_.emplace_back(name);
        }
    }
}

std::string WrittenPath::text() const {
    std::string path = textOfFolder();
    path.resize(path.size() - (names_.empty() ? 0 : 1));
    return path;
}

std::string WrittenPath::textOfFolder() const {
    std::string path = root_;
    for (const std::string& name : names_) {
        path.append(name).push_back(slash());
    }
    return path;
}

WrittenPath WrittenPath::above(std::size_t count) const {
    WrittenPath folder = *this;
    folder.names_.resize(names_.size() - count);
    return folder;
}

bool WrittenPath::isWithin(const WrittenPath& start) const {
    const auto isSame = [this](std::string_view one, std::string_view other) {
        return isWindows() ? isSameNameIgnoringCase(one, other) : one == other;
    };
    return isSame(root_, start.root_) &&
           std::ranges::mismatch(start.names_, names_, isSame).in1 == start.names_.end();
}

std::size_t WrittenPath::commonEnd(const WrittenPath& other) const {
    const auto mine = std::mismatch(names_.rbegin(), names_.rend(), other.names_.rbegin(),
                                    other.names_.rend(), isSameNameIgnoringCase)
                          .first;
    return static_cast<std::size_t>(mine - names_.rbegin());
}

std::size_t WrittenPath::distanceTo(const WrittenPath& other) const {
    const auto [mine, others] = std::ranges::mismatch(names_, other.names_);
    return static_cast<std::size_t>((names_.end() - mine) + (other.names_.end() - others));
}

} // namespace cascade
