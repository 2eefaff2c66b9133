#pragma once

#include "ui/session/actions.h"
#include "ui/session/session.h"
#include "ui/tables/record_model.h"
#include "ui/training/training_radios.h"

#include <QFrame>

class QLineEdit;

namespace muster::ui {

class Notice;
class RadioModel;
class Table;

class RadioModel : public RecordModel<TrainingRadio> {
    Q_OBJECT

public:
    enum Column { Name, State };

    explicit RadioModel(QObject* parent);

private:
    QString keyOf(const TrainingRadio& radio) const override { return radio.user.text(); }
    Cell cellOf(const TrainingRadio& radio, int column) const override;
    bool isShown(const TrainingRadio& radio) const override;
    static Cell stateCell(const TrainingRadio& radio);
};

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
