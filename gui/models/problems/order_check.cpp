#include "models/problems/order_check.h"

#include "document/workbook_document.h"

namespace cascade::gui {

OrderCheck::OrderCheck(WorkbookDocument& document, QObject* parent)
    : QObject(parent), query_(document) {
    constexpr int headStartMilliseconds = 200;
    startTimer_.setSingleShot(true);
    startTimer_.setInterval(headStartMilliseconds);
    startTimer_.callOnTimeout(this, &OrderCheck::checkNext);
    connect(&document, &WorkbookDocument::calculated, this, [this, &document] {
        if (document.contents().settings().rules == Rules::Excel) {
            startTimer_.start();
        }
    });
}

void OrderCheck::checkNext() {
    query_.run([](Engine& engine) { return engine.checkNextOrder(); },
               [this](bool hasMore) {
                   if (hasMore) {
                       checkNext();
                   }
               });
}

} // namespace cascade::gui
