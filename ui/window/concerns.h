#pragma once

#include "ui/session/session.h"
#include "ui/tables/keyed_model.h"

#include <QCoreApplication>

namespace muster::ui {

/// Something about the site, or about one group or regroup, that needs a person.
struct Concern {
    Q_DECLARE_TR_FUNCTIONS(muster::ui::Concern)

public:
    /// Worst first.
    enum class Kind {
        GraveProblem,
        Clear,
        Exposed,
        NoKey,
        Alarm,
        Emergency,
        OutOfTouch,
        Rejected,
        FailedCheck,
        Expiring,
        Stragglers,
        NotReady,
        Problem,
    };
    enum class Remedy { None, SendAgain, Rotate, EndEmergency, Dismiss, Release, BackUp, Settings, Integration };

    QString text(Instant now) const;
    /// Empty if there is nothing to do but look.
    QString remedyText() const;
    Token tone() const { return kind <= Kind::Alarm ? Token::Danger : Token::Warning; }
    bool isAboutGroup() const { return !group.id.isNull(); }

    Kind kind = Kind::Clear;
    api::GroupRef group;
    Remedy remedy = Remedy::None;
    int members = 0;
    /// When the key expires, or the next one takes over.
    Instant due;
    /// The key state of the members to show.
    std::optional<HoldingState> state;
    /// The domains that it is about.
    QString partners;
    /// The detail of one of the site's problems.
    QString detail;
    std::optional<AlarmKind> alarm;
};

/// Worst first, and otherwise in the board's order.
QList<Concern> concernsOf(const Session& session);

} // namespace muster::ui
