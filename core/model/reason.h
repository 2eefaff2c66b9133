#pragma once

#include "model/names.h"

#include <QJsonValue>

#include <vector>

namespace muster {

/// Scripts and stored sites have these under the names that `nameOf` gives, so a name never changes.
enum class ReasonCode {
    None,
    /// The argument is shown as it is: the words of a radio, a partner or an error, or text that a release stored.
    Verbatim,
    // A member as a whole
    LockedOut,
    NoRadioEnrolled,
    SignedInNowhere,
    Exported,
    SiteRestored,
    // A radio and a key
    Offline,
    NeverConnected,
    SentOnReturn,
    ScheduleChanged,
    NotAffiliated,
    AboutToBeSent,
    OldKeyExported,
    LeftUnanswered,
    NoAnswerYet,
    MayAnswerEarly,
    RefusedWithStatus,
    MessageTooLarge,
    UnicastOnly,
    NoGroupKey,
    RevocationUnproven,
    MayHoldRevokedKey,
    DroppedRevokedKey,
    CskUploaded,
    CskUploadedOnReturn,
    // Regroups
    NotInPreconfiguredGroup,
    NotAffiliatedTo,
    NoGmk,
    GmkUnconfirmed,
    GmkRejected,
    SeedsUnsupported,
    UpstreamDelivers,
    UpstreamHasEarlierSeed,
    // Radio checks
    CheckFailed,
    CheckWithoutRadio,
    CheckOnHold,
    CheckOffline,
    CheckUnsupported,
    CheckWithoutKey,
    // Partners
    PartnerDelivers,
    PartnerRefuses,
    NoLongerShared,
    NoLink,
    NoLinkToAsk,
    PartnerUnreachable,
    PartnerSilent,
    PartnerStatus,
    PartnershipChanged,
    NotServing,
    DatabaseAway,
    OnHold,
    CannotSend,
    // Interworking key management records
    RecordHeldBack,
    RecordFree,
    RecordShutOut,
    RecordAwaitsClient,
    // When a certificate ends
    HasExpired,
    ExpiresWithinADay,
    ExpiresInOneDay,
    ExpiresInDays,
    // The site's problems, each in whole sentences
    WithoutDatabase,
    CannotRead,
    CannotSave,
    BehindWithSaving,
    DiskFull,
    DiskLow,
    HeldAfterRestore,
    HeldFor,
    SuppliedCertificateEnds,
    SuppliedCertificateMisnamed,
    FormerAuthorityEnds,
    OutsideKeysEnd,
    ClockAhead,
    ClockBehind,
    NodesStopped,
    PartnerDown,
    NeverBackedUp,
    BackupIsOld,
    TwoClaimants,
    FurtherRadio,
    // Why the site is on hold, as whole sentences
    WentBackInTime,
    RecordsAltered,
    LogAltered,
    // Emergencies, whose cause is a whole sentence
    KeyNotTaken,
};

EnumNames namesOf(ReasonCode /*unused*/);

/// Why a member, a radio or a partner is in some state. Its wording is a lower-case phrase, and is empty for `None`.
struct Reason {
    ReasonCode code = ReasonCode::None;
    /// The names and numbers that the wording mentions, in the order of the English.
    QStringList arguments;
    /// At most one further reason, whose wording is the last argument, as in "no link to X: it does not answer".
    std::vector<Reason> detail;

    bool isEmpty() const { return code == ReasonCode::None; }
    bool operator==(const Reason&) const = default;
};

/// No reason if there are no words.
Reason verbatim(const QString& words);

/// For replies, reports and the audit log. It ignores translators, since a site may run inside the console.
QString inEnglish(const Reason& reason);
/// In the language of the installed translators, whose context for this is "Reason".
QString translated(const Reason& reason);

/// `{"code", "arguments", "detail"}`, or null for no reason.
QJsonValue reasonToJson(const Reason& reason);
/// No reason if the value is not one, or if it has a code from a later version.
Reason reasonFromJson(const QJsonValue& json);

} // namespace muster
