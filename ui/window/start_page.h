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

    /// Offers nothing until the work ends.
    void beginWork(const QString& what);
    void endWork();
    void refuse(const Error& error);

signals:
    void trainingWanted();
    void unlockWanted();
    void createWanted();

private:
    void addChoice(const QString& heading, const QString& explanation, Button* button, void (StartPage::*wanted)());

    QWidget* m_choices;
    Notice* m_notice;
    QProgressBar* m_progress;
};

} // namespace muster::ui
