#include "cascade/cascade.h"
#include "core/text/message.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "export/value_files.h"
#include "storage/disk.h"
#include "storage/files.h"
#include "storage/save_guard.h"

#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <barrier>
#include <thread>

using namespace cascade;
using namespace cascade::testing;
namespace fs = std::filesystem;

namespace {

constexpr const char* accessList = "system.posix_acl_access";

std::string workbookWith(int number) {
    return message("cascade: 1\nsheets:\n  Main:\n    n: ={}\n", number);
}

std::string refusalToSave(const Book& book, const std::string& path) {
    return refusalOf<Book::FileChanged>([&] { book.save(path); });
}

bool setAttribute(const std::string& path, const char* name, const std::string& value) {
    return ::setxattr(path.c_str(), name, value.data(), value.size(), 0) == 0;
}

std::string attribute(const std::string& path, const char* name) {
    std::string value(1'000, '\0');
    const ssize_t size = ::getxattr(path.c_str(), name, value.data(), value.size());
    return size < 0 ? "(none)" : value.substr(0, static_cast<std::size_t>(size));
}

/// An access control list by which that user may read, and the file's group may not.
std::string listAdmitting(std::uint32_t user) {
    constexpr std::uint32_t noId = UINT32_MAX;
    const struct {
        posix_acl_xattr_header header;
        std::array<posix_acl_xattr_entry, 5> entries;
    } list{{POSIX_ACL_XATTR_VERSION},
           {{{ACL_USER_OBJ, ACL_READ | ACL_WRITE, noId},
             {ACL_USER, ACL_READ, user},
             {ACL_GROUP_OBJ, 0, noId},
             {ACL_MASK, ACL_READ, noId},
             {ACL_OTHER, 0, noId}}}};
    return {reinterpret_cast<const char*>(&list), sizeof list};
}

/// Has several threads write to the file at once. Returns what those that succeeded wrote.
std::vector<std::string> winnersOfARace(const std::string& path) {
    constexpr int rivals = 4;
    const Fingerprint seen = fingerprintOnDisk(path);
    std::barrier start(rivals);
    std::vector<std::string> written(rivals);
    std::vector<std::jthread> threads(rivals);
    for (std::size_t rival = 0; rival < rivals; ++rival) {
        threads[rival] = std::jthread([&, rival] {
            written[rival] = message("{} after {}", rival, static_cast<std::uint64_t>(seen));
            start.arrive_and_wait();
            try {
                writeAtomically(path, written[rival], seen);
            } catch (const FileChanged&) {
                written[rival].clear();
            }
        });
    }
    threads.clear();
    std::erase(written, "");
    return written;
}

} // namespace

class SavingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theSecondOfTwoEditorsIsRefusedUnlessItForces() {
        const Folder folder;
        const std::string path = folder.write("a.cascade", workbookWith(1));
        Book first = Book::open(path);
        Book second = Book::open(path);
        first.setPowerFx("n", "2");
        second.setPowerFx("n", "3");
        first.save(path);
        VERIFY_CONTAINS(refusalToSave(second, path), "has changed the file since it was read");
        COMPARE_TEXT(Book::open(path).literal("n"), "2");
        QCOMPARE(std::distance(fs::directory_iterator(folder.path()), {}), 1);

        second.forceSave(path);
        second.setPowerFx("n", "4");
        second.save(path);
        VERIFY_CONTAINS(refusalToSave(first, path), "has changed");
        COMPARE_TEXT(Book::open(path).literal("n"), "4");
    }

    void theFileIsKnownByAnyPath() {
        const Folder folder;
        const std::string path = folder.write("real/a.cascade", workbookWith(1));
        fs::create_symlink(path, folder / "link.cascade");
        fs::create_directory_symlink("real", folder / "door");
        fs::create_hard_link(path, folder / "twin.cascade");
        const Book book = Book::open(folder / "link.cascade");
        folder.write("real/a.cascade", workbookWith(2));
        for (const std::string& other :
             {path, folder / "door/a.cascade", folder / "real/../real/a.cascade",
              folder / "twin.cascade", fs::relative(path).string()}) {
            VERIFY_CONTAINS(refusalToSave(book, other), "has changed");
        }
        book.forceSave(folder / "door/a.cascade");
        book.save(folder / "link.cascade");

        fs::remove(folder / "link.cascade");
        fs::create_symlink(folder.write("b.cascade", workbookWith(3)), folder / "link.cascade");
        VERIFY_CONTAINS(refusalToSave(book, folder / "link.cascade"), "has changed");
    }

    void bytesDecideAndDatesDoNot() {
        const Folder folder;
        const std::string path = folder.write("a.cascade", workbookWith(1));
        const Book book = Book::open(path);
        const fs::file_time_type time = fs::last_write_time(path);
        folder.write("a.cascade", workbookWith(2));
        fs::last_write_time(path, time);
        VERIFY_CONTAINS(refusalToSave(book, path), "has changed");
        fs::rename(folder.write("copy", workbookWith(1)), path);
        fs::last_write_time(path, time + std::chrono::hours(1));
        book.save(path);
    }

    void aFileThatWentOrWasNeverReadIsWritten() {
        const Folder folder;
        const std::string path = folder.write("a.cascade", workbookWith(1));
        const Book book = Book::open(path);
        fs::remove(path);
        for (const std::string& target : {path, folder.write("b.cascade", workbookWith(2))}) {
            book.save(target);
            COMPARE_TEXT(Book::open(target).literal("n"), "1");
        }
        VERIFY_CONTAINS(refusalToSave(book, folder.write("b.cascade", "theirs")), "has changed");
    }

    void aFileThatAppearedIsKept() {
        const Folder folder;
        SaveGuard guard;
        guard.note(folder / "a.cascade", Fingerprint::NoFile);
        const std::string path = folder.write("a.cascade", "theirs");
        const auto save = [&] { guard.save(Contents::blank(), path, Overwrite::IfUnchanged); };
        VERIFY_CONTAINS(refusalOf<FileChanged>(save), "has made this file");
        COMPARE_TEXT(readWholeFile(path), "theirs");
    }

    void ofSavesAtTheSameMomentExactlyOneSucceeds() {
        const Folder folder;
        const std::string path = folder / "a.cascade";
        for (int race = 0; race < 40; ++race) {
            if (race % 2 == 0) {
                fs::remove(path);
            }
            const std::vector<std::string> winners = winnersOfARace(path);
            QCOMPARE(winners, std::vector{readWholeFile(path)});
        }
    }

    void savesAndExportsKeepTheAccessListAndAttributes() {
        const Folder folder;
        const NamedValue values[] = {{u"a", 1.0}};
        const Model queries("q:\n  m: 1");
        for (const std::string name : {"a.cascade", "a.pq", "a.csv", "a.json", "a.xlsx"}) {
            const std::string path = folder.write(name, "old");
            if (!setAttribute(path, "user.tag", "blue") || !setAttribute(path, "user.empty", "") ||
                !setAttribute(path, accessList, listAdmitting(::getuid()))) {
                QSKIP("This file system has no extended attributes or access control lists.");
            }
            if (name == "a.cascade") {
                saveWorkbook(queries.contents(), path);
            } else if (name == "a.pq") {
                saveSectionDocument(queries.contents(), queries.contents().sheets()[0].id, path);
            } else {
                saveValues(values, path, CancelFlag());
            }
            QVERIFY(readWholeFile(path) != "old");
            COMPARE_TEXT(attribute(path, "user.tag") + attribute(path, "user.empty"), "blue");
            COMPARE_TEXT(attribute(path, accessList), listAdmitting(::getuid()));
            QCOMPARE(fs::status(path).permissions(), fs::perms(0640));
        }
    }

    void aSaveTakesNoAccessListFromTheFolder() {
        const Folder folder;
        const std::string path = folder.write("a.cascade", "old");
        if (!setAttribute(folder.path(), "system.posix_acl_default", listAdmitting(::getuid()))) {
            QSKIP("This file system has no access control lists.");
        }
        writeAtomically(path, "new");
        COMPARE_TEXT(attribute(path, accessList), "(none)");
    }

    void aSaveKeepsOwnerAndGroup() {
        const Folder folder;
        const std::string path = folder.write("a.cascade", "old");
        if (::chown(path.c_str(), 1'234, 5'678) != 0) {
            QSKIP("Only a privileged process can give a file away.");
        }
        writeAtomically(path, "new");
        struct stat status{};
        ::stat(path.c_str(), &status);
        COMPARE_TEXT(message("{}:{}", status.st_uid, status.st_gid), "1234:5678");
    }
};

QTEST_APPLESS_MAIN(SavingTest)
#include "saving_test.moc"
