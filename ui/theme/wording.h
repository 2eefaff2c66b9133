#pragma once

#include "api/views.h"

#include <QCoreApplication>

namespace muster::ui {

/// How the console says what several pages show. Times are in UTC, like the clock in the status bar.
class Wording {
    Q_DECLARE_TR_FUNCTIONS(muster::ui::Wording)

public:
    static QString state(HoldingState state);
    static QString check(CheckResult result);
    static QString keyKind(KeyKind kind);
    /// "In emergency", and how it is secured if there is more to say.
    static QString emergency(EmergencyMode mode);
    static QString service(Service service);
    static QString services(const QList<Service>& services);
    /// "A, B and C"; beyond `most` names, "A, B and 7 more".
    static QString list(const QStringList& names, qsizetype most = 5);
    /// "First", "Second", and later "No. 11".
    static QString ordinal(int number);

    /// "14:09:40".
    static QString timeOfDay(Instant instant);
    /// "2030-01-31 14:09:40".
    static QString dateAndTime(Instant instant);
    /// The time of day if it is today, and otherwise with the day.
    static QString moment(Instant instant, Instant now);
    /// "11:52", "yesterday" or "3 Mar".
    static QString roughly(Instant instant, Instant now);
    /// "7 min", "1 h 12 min" or "12 d".
    static QString age(Instant since, Instant now);

    /// One of the site's lower-case phrases, to stand alone.
    static QString phrase(QString text);
    /// In the console's language; or in the site's English, if this console does not know the code.
    static QString reason(const Reason& code, const QString& english);
    /// "Offline since 11:52; gets it on return".
    static QString why(const api::MemberStatus& member, Instant now);
};

/// Tooltips guess whether text is markup. This one shows as typed.
QString plainToolTip(const QString& text);
/// For buttons and menus, which take `&` for a mnemonic.
QString withoutMnemonic(QString text);

} // namespace muster::ui
