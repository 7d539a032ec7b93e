#pragma once

#include "core/language/authoring.h"

#include <QTreeWidget>

namespace cascade::gui {

/// The names that can be typed at the caret. It never has the focus: the editor passes it keys.
class CompletionList : public QTreeWidget {
    Q_OBJECT

public:
    explicit CompletionList(QWidget* editor);

    /// `caret` is in global coordinates.
    void offer(Completions completions, const QRect& caret);
    /// Keeps the choice in step with typing until the next offer comes.
    void narrow(const QString& typed);
    /// Where the name being typed begins.
    int start() const { return static_cast<int>(completions_.replaced.start); }
    /// Whether the list is open and has a use for the key. Enter is left to end the formula,
    /// unless the arrows have been used.
    bool wants(const QKeyEvent& event) const;
    void press(const QKeyEvent& event);

Q_SIGNALS:
    void picked(const Completion& completion);

private:
    void pickCurrent();
    static QString nameOf(Completion::Source source);

    Completions completions_;
    bool wasSteered_ = false;
};

} // namespace cascade::gui
