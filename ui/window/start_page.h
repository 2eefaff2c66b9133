#pragma once

#include "ui/widgets/button.h"
#include "ui/widgets/notice.h"

class QProgressBar;

namespace muster::ui {

/// What the window shows while no site is open.
class StartPage : public QWidget {
    Q_OBJECT

public:
    explicit StartPage(const Theme& theme);

    /// Offers nothing until each piece of work that was begun has ended.
    void beginWork(const QString& what);
    void endWork();
    /// Also ends the work.
    void refuse(const Error& error);
    void clearRefusal();
    void fitToText();

signals:
    void trainingWanted();
    void unlockWanted();
    void createWanted();
    void connectWanted();
    void restoreWanted();

private:
    void addChoice(const QString& heading, const QString& explanation, Button* button, void (StartPage::*wanted)());

    QWidget* m_middle;
    QLabel* m_logo;
    QWidget* m_choices;
    Notice* m_notice;
    QProgressBar* m_progress;
    int m_workUnderWay = 0;
};

} // namespace muster::ui
