#pragma once

#include "ui/session/actions.h"
#include "ui/session/session.h"
#include "ui/training/training_radios.h"

#include <QFrame>

class QLineEdit;

namespace muster::ui {

class Notice;
class RadioModel;
class Table;

/// The switches of the training site's radios. It acts on the radios alone: the site learns of it as of any radio.
class RadioPanel : public QFrame {
    Q_OBJECT

public:
    RadioPanel(const Session& session, const Actions& actions, std::shared_ptr<TrainingRadios> radios);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    using Switch = std::function<void(TrainingRadios&, const UserId&)>;

    void layOut(const Actions& actions);
    /// The action does this to each selected radio, and then says `outcome`.
    void offer(QAction* action, const Switch& work, const QString& outcome = {});
    void offerBehaviour(QAction* action, Behaviour behaviour, const QString& outcome);
    void actOnSelection(const Switch& work, const QString& outcome);
    void setShown(bool shown);
    void enableSwitches();
    void refresh();

    const Session& m_session;
    std::shared_ptr<TrainingRadios> m_radios;
    RadioModel* m_model;
    QLineEdit* m_filter;
    Table* m_table;
    Notice* m_notice;
    QList<QAction*> m_switches;
    bool m_isAsking = false;
};

} // namespace muster::ui
