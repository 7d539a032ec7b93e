#pragma once

#include "document/query.h"
#include "presentation/source_list.h"

namespace cascade::gui {

class NoticeBoard;
class Workbench;

/// Helps a workbook that has just been opened to its first values. It asks for the parameters that
/// have none, and says which sources are not on this machine until they are, or the user has heard
/// enough.
class Welcome : public QObject {
    Q_OBJECT

public:
    Welcome(Workbench& window, NoticeBoard& notices);

private:
    void follow();
    void report(const std::vector<Source>& sources);

    Workbench& window_;
    NoticeBoard& notices_;
    Query query_;
    bool isNew_ = false;
    bool isWatching_ = false;
};

} // namespace cascade::gui
