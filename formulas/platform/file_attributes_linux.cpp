#include "platform/file_attributes.h"
#include "platform/file_handle_posix.h"

#include <linux/limits.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include <sstream>
#include <tuple>
#include <vector>

namespace cascade::platform {
namespace {

namespace fs = std::filesystem;

/// Linux keeps the access control list as an extended attribute.
constexpr const char* accessList = "system.posix_acl_access";

/// These vouch for the old bytes, and the system itself drops or renews them on a write.
bool belongsToContent(std::string_view name) {
    return name == "security.capability" || name == "security.ima" || name == "security.evm";
}

void refuseUnlessOutOfReach(const char* name) {
    if (errno != EPERM && errno != EACCES && errno != ENOTSUP && errno != ENODATA) {
        const std::error_code cause(errno, std::generic_category());
        throw AttributeFailure(cause, name);
    }
}

std::vector<std::string> attributeNames(const fs::path& path) {
    std::string list(XATTR_LIST_MAX, '\0');
    const ssize_t size = ::listxattr(path.c_str(), list.data(), list.size());
    if (size < 0) {
        refuseUnlessOutOfReach("");
        return {};
    }
    std::vector<std::string> names;
    std::istringstream stream(list.substr(0, static_cast<std::size_t>(size)));
    for (std::string name; std::getline(stream, name, '\0');) {
        names.push_back(name);
    }
    return names;
}

void copyAttribute(const fs::path& original, const FileHandle& file, const char* name) {
    std::string value(XATTR_SIZE_MAX, '\0');
    const ssize_t size = ::getxattr(original.c_str(), name, value.data(), value.size());
    if (size < 0 ||
        ::fsetxattr(file.number(), name, value.data(), static_cast<std::size_t>(size), 0) != 0) {
        refuseUnlessOutOfReach(name);
    }
}

} // namespace

void copyAttributes(const fs::path& original, const FileHandle& file) {
    struct stat status{};
    if (::stat(original.c_str(), &status) != 0) {
        return;
    }
    // Only a privileged process may give a file away, but a member may keep its group.
    if (::fchown(file.number(), status.st_uid, status.st_gid) != 0) {
        std::ignore = ::fchown(file.number(), static_cast<uid_t>(-1), status.st_gid);
    }
    for (const std::string& name : attributeNames(original)) {
        if (name != accessList && !belongsToContent(name)) {
            copyAttribute(original, file, name.c_str());
        }
    }
    // The list comes last, since it may take away the right to set attributes. One that the new
    // file has from its folder must go even if the original has none.
    ::fremovexattr(file.number(), accessList);
    copyAttribute(original, file, accessList);
    // Some file systems have no permissions to set.
    std::ignore = ::fchmod(file.number(), status.st_mode & ALLPERMS);
}

} // namespace cascade::platform
