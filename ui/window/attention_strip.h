#pragma once

#include "ui/session/session.h"
#include "ui/widgets/button.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

namespace muster::ui {

/// What needs a person, worst first, each with a way to it. It keeps its height, so that nothing moves under the mouse.
class AttentionStrip : public QFrame {
    Q_OBJECT

public:
    explicit AttentionStrip(Session& session);

private:
    struct Concern {
        enum class Kind { NoKey, Emergency, Rejected, FailedCheck, Stragglers };

        Kind kind;
        QString text;
        GroupId group;
        std::optional<HoldingState> state;
    };

    struct Place {
        QFrame* divider;
        Label* text;
        Button* show;
    };

    QList<Concern> concernsAbout(const api::GroupSummary& group) const;
    void review();
    void showConcerns();
    QString calmHeadline() const;
    void setHeadline(Token tone, Mark mark, const QString& text);

    Session& m_session;
    MarkView* m_mark;
    Label* m_headline;
    QList<Place> m_places;
    QList<Concern> m_concerns;
};

} // namespace muster::ui
