#pragma once

#include "ui/session/session.h"
#include "ui/tables/keyed_model.h"

#include <QCoreApplication>

namespace muster::ui {

/// Something about one group or regroup that needs a person.
struct Concern {
    Q_DECLARE_TR_FUNCTIONS(muster::ui::Concern)

public:
    /// Worst first.
    enum class Kind {
        Clear,
        Exposed,
        NoKey,
        Emergency,
        OutOfTouch,
        Rejected,
        FailedCheck,
        Expiring,
        Stragglers,
        NotReady
    };
    enum class Remedy { None, SendAgain, Rotate, EndEmergency };

    QString text(Instant now) const;
    /// Empty if there is nothing to do but look.
    QString remedyText() const;
    Token tone() const { return kind <= Kind::NoKey ? Token::Danger : Token::Warning; }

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
};

/// Worst first, and otherwise in the board's order.
QList<Concern> concernsOf(const Session& session);

} // namespace muster::ui
