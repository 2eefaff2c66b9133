#pragma once

#include "ui/dialogs/dialog.h"
#include "ui/session/actions.h"
#include "ui/tables/table.h"
#include "ui/widgets/button.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"
#include "ui/widgets/notice.h"
#include "ui/window/concerns.h"

class QBoxLayout;

namespace muster::ui {

/// Lists all that needs attention. It closes on the way to a concern or to its remedy.
class ConcernsDialog : public Dialog {
    Q_OBJECT

public:
    ConcernsDialog(const Session& session, QWidget* parent);

    void setConcerns(const QList<Concern>& concerns);
    void select(const Concern& concern);

signals:
    void showWanted(const muster::ui::Concern& concern);
    void remedyWanted(const muster::ui::Concern& concern);

protected:
    void confirm() override;

private:
    class Model;

    std::optional<Concern> selected() const;
    void offerRemedy();
    void applyRemedy();

    Model* m_model;
    Table* m_table;
    /// The whole text of a problem, for which a row may be too short.
    Notice* m_detail;
    Button* m_remedy;
};

/// What needs a person, worst first, each with its remedy. It keeps its height, so that nothing moves under the mouse.
class AttentionStrip : public QFrame {
    Q_OBJECT

public:
    AttentionStrip(Session& session, const Actions& actions);

signals:
    void resendWanted(const muster::GroupId& group);
    void dismissWanted(std::optional<muster::AlarmKind> kind);
    void reviewed();

private:
    struct Place {
        QFrame* divider;
        Label* text;
        Button* remedy;
        Button* show;
    };

    void addPlace(QBoxLayout* layout);
    void reviewSoon();
    void review();
    void showConcerns();
    ConcernsDialog* showAll();
    QAction* actionOf(Concern::Remedy remedy) const;
    QString staleHeadline() const;
    void goTo(const Concern& concern);
    void applyRemedy(const Concern& concern);
    QString calmHeadline() const;
    void setHeadline(Token tone, Mark mark, const QString& text);

    Session& m_session;
    const Actions& m_actions;
    MarkView* m_mark;
    Label* m_headline;
    Button* m_more;
    QList<Place> m_places;
    QList<Concern> m_concerns;
    /// A review goes through every group, so a burst of changes gets only a few.
    QTimer m_delay;
};

} // namespace muster::ui
