#pragma once

#include <QWidget>

class QVBoxLayout;

namespace cascade::gui {

/// What the window shows before a workbook is chosen: new, open, recent files and the samples.
class StartPage : public QWidget {
    Q_OBJECT

public:
    StartPage();

Q_SIGNALS:
    void newRequested();
    void browseRequested();
    void openRequested(const QString& path);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QVBoxLayout* ownWork();
    QVBoxLayout* sampleList();

    QWidget* recent_;
};

} // namespace cascade::gui
