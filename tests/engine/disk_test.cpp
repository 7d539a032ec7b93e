#include "core/runtime/function_ref.h"
#include "core/text/message.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "export/value_files.h"
#include "storage/disk.h"
#include "storage/disk_file_system.h"
#include "storage/files.h"

#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

using namespace cascade;
using namespace cascade::testing;
namespace fs = std::filesystem;

namespace {

/// Runs `work` in a child process, and returns the status that `waitpid` gives.
template <typename Work>
int inChild(const Work& work) {
    const pid_t child = ::fork();
    if (child == 0) {
        ::_exit(work() ? 0 : 1);
    }
    int status = 0;
    ::waitpid(child, &status, 0);
    return status;
}

/// From here on, writing past `bytes` raises SIGXFSZ and then fails, as on a disk that is full.
void limitFileSize(rlim_t bytes, void (*onSignal)(int)) {
    const rlimit limit{bytes, bytes};
    ::setrlimit(RLIMIT_FSIZE, &limit);
    std::signal(SIGXFSZ, onSignal);
}

bool refusesToSave(const std::string& path, std::string_view why) {
    const auto save = [&path] { writeAtomically(path, std::string(100'000, 'n')); };
    return refusalOf<FileError>(save).find(why) != std::string::npos;
}

/// All that a workbook in `home` can find out about what is at `outside/x`.
std::string whatIsLearned(const Folder& folder) {
    const DiskFileSystem files(folder / "home");
    std::string learned;
    const auto note = [&](FunctionRef<Value()> ask) {
        const Value answer = outcomeOf(ask);
        learned += answer.isError()
                       ? message("{}: {}\n", answer.as<Error>().reason, answer.as<Error>().message)
                       : message("{}\n", answer.asText());
    };
    for (const std::string start :
         {"link", "chain", "door/x", "door/x/y", "detour", "../outside/x", "../probe"}) {
        for (const char* rest : {"", "/", "/own.txt", "/..", "/../../home/own.txt", "\\own.txt"}) {
            note([&] { return Text::fromUtf8(files.read(start + rest)->bytes()); });
            note([&] { return Text::fromUtf8(std::to_string(files.list(start + rest).size())); });
            learned += std::to_string(files.version(start + rest));
        }
    }
    for (const FolderEntry& entry : files.list(".")) {
        learned += entry.name + '\n';
    }
    for (const fs::path& refused : files.refusedFolders()) {
        learned += refused.string() + '\n';
    }
    return learned + std::to_string(files.version("."));
}

std::ptrdiff_t fileCount(const Folder& folder) {
    return std::distance(fs::directory_iterator(folder.path()), {});
}

} // namespace

class DiskTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void saveKeepsPermissionsAndLinks() {
        const Folder folder;
        const std::string real = folder.write("real/a.cascade", "old");
        fs::permissions(real, fs::perms(0640));
        fs::create_symlink("real/a.cascade", folder / "link.cascade");
        writeAtomically(folder / "link.cascade", "new");
        QVERIFY(fs::is_symlink(folder / "link.cascade"));
        COMPARE_TEXT(readWholeFile(real), "new");
        QCOMPARE(fs::status(real).permissions(), fs::perms(0640));
    }

    void killedSaveLeavesTheOldFile() {
        const Folder folder;
        const std::string path = folder.write("a.cascade", "old");
        for (const rlim_t written : {0, 1, 4'096, 99'999}) {
            const int status = inChild([&] {
                limitFileSize(written, [](int) { std::raise(SIGKILL); });
                return refusesToSave(path, "");
            });
            QVERIFY(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
            COMPARE_TEXT(readWholeFile(path), "old");
        }
    }

    void failedWriteIsToldAndLeavesNothingBehind() {
        const Folder folder;
        const std::string path = folder.write("a.cascade", "old");
        QCOMPARE(inChild([&] {
                     limitFileSize(4'096, SIG_IGN);
                     return refusesToSave(path, "Cannot save the file: File too large");
                 }),
                 0);
        COMPARE_TEXT(readWholeFile(path), "old");
        QCOMPARE(fileCount(folder), 1);
    }

    void cancelledExportLeavesTheOldFile() {
        const Folder folder;
        const NamedValue values[] = {{u"a", Text(u"new")}};
        CancelFlag cancel;
        cancel.request();
        for (const char* name : {"a.csv", "a.json", "a.xlsx"}) {
            const std::string path = folder.write(name, "old");
            QVERIFY_THROWS_EXCEPTION(Cancelled, saveValues(values, path, cancel));
            COMPARE_TEXT(readWholeFile(path), "old");
        }
        QCOMPARE(fileCount(folder), 3);
    }

    void fileOverTheLimitIsRefusedUnread() {
        const Folder folder;
        const std::string path = folder.write("huge.cascade", "");
        fs::resize_file(path, limits::binaryLength + 1);
        VERIFY_CONTAINS(refusalOf<FileError>([&] { openFile(path); }), "larger than the limit");
    }

    void readOnlyFolderOrFileIsTold() {
        const Folder folder;
        const std::string path = folder.write("a.cascade", "old");
        for (const auto& [ofFolder, ofFile] : {std::pair(0555, 0666), std::pair(0777, 0444)}) {
            fs::permissions(folder.path(), fs::perms(ofFolder));
            fs::permissions(path, fs::perms(ofFile));
            QCOMPARE(inChild([&] {
                         // Permissions do not bind root.
                         constexpr uid_t nobody = 65534;
                         return (::geteuid() != 0 || ::setuid(nobody) == 0) &&
                                refusesToSave(path, "Permission denied");
                     }),
                     0);
            COMPARE_TEXT(readWholeFile(path), "old");
        }
    }

    void workbookNeverReplacesAFileOfFormulas() {
        const Folder folder;
        const std::string path = folder.write("query.pq", "1");
        VERIFY_CONTAINS(refusalOf<FileError>([&] { saveWorkbook(Contents::blank(), path); }),
                        "Name it .cascade");
        COMPARE_TEXT(readWholeFile(path), "1");
    }

    void formulasReadOnlyAllowedFolders() {
        const Folder folder;
        folder.write("home/data/own.txt", "own");
        const std::string secret = folder.write("homely/secret.txt", "secret");
        fs::create_symlink(secret, folder / "home/link.txt");
        fs::create_directory_symlink("../homely", folder / "home/door");
        const auto files = std::make_shared<DiskFileSystem>(folder / "home");
        Model model(Contents::blank(), {.files = files});
        const auto read = [&](const std::string& path) {
            model.m("x", "Text.FromBinary(File.Contents(\"" + path + "\"))");
            return model["x"];
        };
        COMPARE_TEXT(read("data/own.txt") + read("data\\own.txt"), "\"own\"\"own\"");
        for (const std::string& path :
             std::vector<std::string>{secret, "../homely/secret.txt", "../homely/absent.txt",
                                      "link.txt", "door/secret.txt", "absent/../link.txt",
                                      "data/../door/secret.txt", "..\\homely\\secret.txt"}) {
            VERIFY_CONTAINS(read(path), "outside the folders that this workbook may read");
        }
        model.m("listed", "Folder.Files(\".\")[Name]");
        COMPARE_TEXT(model["listed"], "{\"own.txt\"}");
        model.m("evaluated", "Expression.Evaluate(\"File.Contents(\"\"link.txt\"\")\", #shared)");
        VERIFY_CONTAINS(model["evaluated"], "outside the folders");

        QCOMPARE(files->refusedFolders(), std::set<fs::path>{folder / "homely"});
        files->allow(folder / "homely");
        QVERIFY(model.calculator().noteChangedFiles());
        model.update();
        COMPARE_TEXT(model["x"], "\"secret\"");
    }

    void nothingTellsWhatExistsOutside() {
        const Folder folder;
        folder.write("home/own.txt", "own");
        folder.write("elsewhere/deep/own.txt", "secret");
        fs::create_symlink("../outside/x", folder / "home/link");
        fs::create_symlink("link", folder / "home/chain");
        fs::create_symlink(folder / "outside", folder / "home/door");
        fs::create_symlink("../outside/x/../../home/own.txt", folder / "home/detour");
        fs::create_symlink("outside/x/../../home", folder / "probe");
        const std::string withNothing = whatIsLearned(folder);
        VERIFY_CONTAINS(withNothing, "'link' is outside the folders");

        for (const char* file : {"outside/x", "outside/x/own.txt", "outside/x\\own.txt"}) {
            folder.write(file, "secret");
            COMPARE_TEXT(whatIsLearned(folder), withNothing);
            fs::remove_all(folder / "outside/x");
        }
        for (const char* target :
             {"absent", "x", "../home/link", "../elsewhere", "../elsewhere/deep", "."}) {
            fs::create_symlink(target, folder / "outside/x");
            COMPARE_TEXT(whatIsLearned(folder), withNothing);
            fs::remove(folder / "outside/x");
        }
    }

    void anAllowedFolderIsReadByAnyOfItsNames() {
        const Folder folder;
        folder.write("disk/data/a.txt", "a");
        folder.write("home/own.txt", "own");
        fs::create_directory(folder / "links");
        fs::create_symlink("../disk", folder / "links/mount");
        fs::create_symlink(folder / "links/mount/data/a.txt", folder / "home/a.txt");
        fs::create_symlink("loop", folder / "home/loop");
        for (const char* allowed : {"disk/data", "links/mount/data"}) {
            DiskFileSystem files(folder / "home");
            QVERIFY_THROWS_EXCEPTION(RaisedError, files.read("a.txt"));
            files.allow(folder / allowed);
            QVERIFY(files.refusedFolders().empty());
            COMPARE_TEXT(files.read("a.txt")->bytes(), "a");
            COMPARE_TEXT(files.read("../links/mount/data/../data/a.txt")->bytes(), "a");
            QCOMPARE(files.list(".").size(), 2);
            QVERIFY(!files.resolve("loop"));
        }
    }

    void unreadablePathsSayWhy() {
        const Folder folder;
        ::mkfifo((folder / "pipe").c_str(), 0600);
        Model model(Contents::blank(), {.files = std::make_shared<DiskFileSystem>(folder.path())});
        model.m("windows", "Binary.Length(File.Contents(\"C:\\Users\\me\\sales.csv\"))");
        VERIFY_CONTAINS(model["windows"], "is a Windows path");
        model.m("pipe", "Binary.Length(File.Contents(\"pipe\"))");
        VERIFY_CONTAINS(model["pipe"], "a device or a pipe");
    }
};

QTEST_APPLESS_MAIN(DiskTest)
#include "disk_test.moc"
