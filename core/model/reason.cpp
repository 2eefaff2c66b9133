#include "model/reason.h"

#include <QCoreApplication>
#include <QJsonArray>
#include <QJsonObject>

#include <algorithm>
#include <array>

namespace muster {
namespace {

struct ReasonRow {
    ReasonCode code;
    const char* name;
    const char* wording;
};

constexpr std::array reasonRows{
    ReasonRow{ReasonCode::None, "none", ""},
    ReasonRow{ReasonCode::Verbatim, "verbatim", "%1"},
    ReasonRow{ReasonCode::LockedOut, "locked_out", QT_TRANSLATE_NOOP("Reason", "locked out")},
    ReasonRow{ReasonCode::NoRadioEnrolled, "no_radio_enrolled", QT_TRANSLATE_NOOP("Reason", "no radio enrolled")},
    ReasonRow{ReasonCode::SignedInNowhere, "signed_in_nowhere", QT_TRANSLATE_NOOP("Reason", "signed in on no radio")},
    ReasonRow{ReasonCode::Exported, "exported", QT_TRANSLATE_NOOP("Reason", "exported to a file")},
    ReasonRow{ReasonCode::SiteRestored, "site_restored",
              QT_TRANSLATE_NOOP("Reason", "unknown until the site is released")},
    ReasonRow{ReasonCode::Offline, "offline", QT_TRANSLATE_NOOP("Reason", "offline; %1")},
    ReasonRow{ReasonCode::NeverConnected, "never_connected", QT_TRANSLATE_NOOP("Reason", "has never connected")},
    ReasonRow{ReasonCode::SentOnReturn, "sent_on_return", QT_TRANSLATE_NOOP("Reason", "gets it on return")},
    ReasonRow{ReasonCode::ScheduleChanged, "schedule_changed",
              QT_TRANSLATE_NOOP("Reason", "goes by a schedule that has changed")},
    ReasonRow{ReasonCode::NotAffiliated, "not_affiliated",
              QT_TRANSLATE_NOOP("Reason", "has not affiliated to this group")},
    ReasonRow{ReasonCode::AboutToBeSent, "about_to_be_sent", QT_TRANSLATE_NOOP("Reason", "about to be sent")},
    ReasonRow{ReasonCode::OldKeyExported, "old_key_exported",
              QT_TRANSLATE_NOOP("Reason", "may still use an old key from an export")},
    ReasonRow{ReasonCode::LeftUnanswered, "left_unanswered",
              QT_TRANSLATE_NOOP("Reason", "went offline before it answered")},
    ReasonRow{ReasonCode::NoAnswerYet, "no_answer_yet", QT_TRANSLATE_NOOP("Reason", "no answer yet; try %1")},
    ReasonRow{ReasonCode::MayAnswerEarly, "may_answer_early",
              QT_TRANSLATE_NOOP("Reason", "this radio may answer before it opens a key")},
    ReasonRow{ReasonCode::RefusedWithStatus, "refused_with_status",
              QT_TRANSLATE_NOOP("Reason", "it answered %1 and gave no reason")},
    ReasonRow{ReasonCode::MessageTooLarge, "message_too_large",
              QT_TRANSLATE_NOOP("Reason", "the message is too large for the SIP core or for UDP")},
    ReasonRow{ReasonCode::UnicastOnly, "unicast_only", QT_TRANSLATE_NOOP("Reason", "unicast only: %1")},
    ReasonRow{ReasonCode::NoGroupKey, "no_group_key", QT_TRANSLATE_NOOP("Reason", "the group has no key")},
    ReasonRow{ReasonCode::RevocationUnproven, "revocation_unproven",
              QT_TRANSLATE_NOOP("Reason", "answered the revocation, but may still hold the key")},
    ReasonRow{ReasonCode::MayHoldRevokedKey, "may_hold_revoked_key",
              QT_TRANSLATE_NOOP("Reason", "may still hold the revoked key")},
    ReasonRow{ReasonCode::DroppedRevokedKey, "dropped_revoked_key",
              QT_TRANSLATE_NOOP("Reason", "dropped the revoked key, and there is no other")},
    ReasonRow{ReasonCode::CskUploaded, "csk_uploaded", QT_TRANSLATE_NOOP("Reason", "uploaded by the radio")},
    ReasonRow{ReasonCode::CskUploadedOnReturn, "csk_uploaded_on_return",
              QT_TRANSLATE_NOOP("Reason", "uploads a new one on return")},
    ReasonRow{ReasonCode::NotInPreconfiguredGroup, "not_in_preconfigured_group",
              QT_TRANSLATE_NOOP("Reason", "not in the preconfigured group %1")},
    ReasonRow{ReasonCode::NotAffiliatedTo, "not_affiliated_to",
              QT_TRANSLATE_NOOP("Reason", "has not affiliated to %1")},
    ReasonRow{ReasonCode::NoGmk, "no_gmk", QT_TRANSLATE_NOOP("Reason", "%1 has no key to make one from")},
    ReasonRow{ReasonCode::GmkUnconfirmed, "gmk_unconfirmed",
              QT_TRANSLATE_NOOP("Reason", "has yet to confirm the GMK of %1")},
    ReasonRow{ReasonCode::GmkRejected, "gmk_rejected", QT_TRANSLATE_NOOP("Reason", "rejected the GMK of %1: %2")},
    ReasonRow{ReasonCode::SeedsUnsupported, "seeds_unsupported",
              QT_TRANSLATE_NOOP("Reason", "its radio does not support seeded regroups")},
    ReasonRow{ReasonCode::UpstreamDelivers, "upstream_delivers",
              QT_TRANSLATE_NOOP("Reason", "only %1 knows whom it has reached")},
    ReasonRow{ReasonCode::UpstreamHasEarlierSeed, "upstream_has_earlier_seed",
              QT_TRANSLATE_NOOP("Reason", "%1 has only the earlier seed; end the regroup and create it again")},
    ReasonRow{ReasonCode::CheckFailed, "check_failed",
              QT_TRANSLATE_NOOP("Reason", "could not decrypt the radio check")},
    ReasonRow{ReasonCode::CheckWithoutRadio, "check_without_radio", QT_TRANSLATE_NOOP("Reason", "has no radio")},
    ReasonRow{ReasonCode::CheckOnHold, "check_on_hold", QT_TRANSLATE_NOOP("Reason", "the site is on hold")},
    ReasonRow{ReasonCode::CheckOffline, "check_offline", QT_TRANSLATE_NOOP("Reason", "offline")},
    ReasonRow{ReasonCode::CheckUnsupported, "check_unsupported",
              QT_TRANSLATE_NOOP("Reason", "its radio does not know radio checks")},
    ReasonRow{ReasonCode::CheckWithoutKey, "check_without_key",
              QT_TRANSLATE_NOOP("Reason", "has not been sent the key")},
    ReasonRow{ReasonCode::PartnerDelivers, "partner_delivers", QT_TRANSLATE_NOOP("Reason", "only %1 sees its members")},
    ReasonRow{ReasonCode::PartnerRefuses, "partner_refuses", QT_TRANSLATE_NOOP("Reason", "%1 refuses, as %2")},
    ReasonRow{ReasonCode::NoLongerShared, "no_longer_shared", QT_TRANSLATE_NOOP("Reason", "%1 no longer shares it")},
    ReasonRow{ReasonCode::NoLink, "no_link", QT_TRANSLATE_NOOP("Reason", "no link to %1: %2")},
    ReasonRow{ReasonCode::NoLinkToAsk, "no_link_to_ask", QT_TRANSLATE_NOOP("Reason", "there is no link to %1, as %2")},
    ReasonRow{ReasonCode::PartnerUnreachable, "partner_unreachable",
              QT_TRANSLATE_NOOP("Reason", "it cannot be reached")},
    ReasonRow{ReasonCode::PartnerSilent, "partner_silent", QT_TRANSLATE_NOOP("Reason", "it does not answer")},
    ReasonRow{ReasonCode::PartnerStatus, "partner_status", QT_TRANSLATE_NOOP("Reason", "it answered %1")},
    ReasonRow{ReasonCode::PartnershipChanged, "partnership_changed",
              QT_TRANSLATE_NOOP("Reason", "the partnership has just changed")},
    ReasonRow{ReasonCode::NotServing, "not_serving",
              QT_TRANSLATE_NOOP("Reason", "this site is not serving, so it cannot ask %1")},
    ReasonRow{ReasonCode::DatabaseAway, "database_away", QT_TRANSLATE_NOOP("Reason", "this site's database is away")},
    ReasonRow{ReasonCode::OnHold, "on_hold", QT_TRANSLATE_NOOP("Reason", "this site is on hold")},
    ReasonRow{ReasonCode::CannotSend, "cannot_send", QT_TRANSLATE_NOOP("Reason", "this site cannot send to it")},
    ReasonRow{ReasonCode::RecordHeldBack, "record_held_back",
              QT_TRANSLATE_NOOP("Reason", "held back: it goes only under a TrK, and the user has no transport keys")},
    ReasonRow{ReasonCode::RecordFree, "record_free",
              QT_TRANSLATE_NOOP("Reason", "free, for the next client that connects without one")},
    ReasonRow{ReasonCode::RecordShutOut, "record_shut_out",
              QT_TRANSLATE_NOOP("Reason", "its radio is shut out, and may still have it")},
    ReasonRow{ReasonCode::RecordAwaitsClient, "record_awaits_client",
              QT_TRANSLATE_NOOP("Reason", "its client gets it when it next connects")},
    ReasonRow{ReasonCode::HasExpired, "has_expired", QT_TRANSLATE_NOOP("Reason", "has expired")},
    ReasonRow{ReasonCode::ExpiresWithinADay, "expires_within_a_day",
              QT_TRANSLATE_NOOP("Reason", "expires within a day")},
    ReasonRow{ReasonCode::ExpiresInOneDay, "expires_in_one_day", QT_TRANSLATE_NOOP("Reason", "expires in 1 day")},
    ReasonRow{ReasonCode::ExpiresInDays, "expires_in_days", QT_TRANSLATE_NOOP("Reason", "expires in %1 days")},
    ReasonRow{ReasonCode::WithoutDatabase, "without_database",
              QT_TRANSLATE_NOOP("Reason", "The site's database is away, so nothing can be changed.")},
    ReasonRow{ReasonCode::CannotRead, "cannot_read",
              QT_TRANSLATE_NOOP("Reason", "The site cannot read its database. %1")},
    ReasonRow{ReasonCode::CannotSave, "cannot_save",
              QT_TRANSLATE_NOOP("Reason", "The site cannot save, so nothing can be changed. %1")},
    ReasonRow{ReasonCode::BehindWithSaving, "behind_with_saving",
              QT_TRANSLATE_NOOP("Reason", "The site has yet to save the changes that are due. Its log says why.")},
    ReasonRow{ReasonCode::DiskFull, "disk_full",
              QT_TRANSLATE_NOOP("Reason", "The disk that holds the site's database is full.")},
    ReasonRow{ReasonCode::DiskLow, "disk_low",
              QT_TRANSLATE_NOOP("Reason", "The disk that holds the site's database has less than %1 MiB free.")},
    ReasonRow{ReasonCode::HeldAfterRestore, "held_after_restore",
              QT_TRANSLATE_NOOP(
                  "Reason", "The site was restored from a backup of %1, and serves no radio until it is released.")},
    ReasonRow{ReasonCode::HeldFor, "held_for",
              QT_TRANSLATE_NOOP("Reason", "The site is on hold, and serves no radio until it is released. %1")},
    ReasonRow{ReasonCode::SuppliedCertificateEnds, "supplied_certificate_ends",
              QT_TRANSLATE_NOOP("Reason",
                                "The supplied TLS certificate %1. Supply a new one, or go back to the site's own.")},
    ReasonRow{
        ReasonCode::SuppliedCertificateMisnamed, "supplied_certificate_misnamed",
        QT_TRANSLATE_NOOP(
            "Reason", "The supplied TLS certificate is not for %1. Supply a new one, or go back to the site's own.")},
    ReasonRow{
        ReasonCode::FormerAuthorityEnds, "former_authority_ends",
        QT_TRANSLATE_NOOP("Reason", "The TLS authority in the enrolment files of %1 %2. Enrol their radios anew.")},
    ReasonRow{ReasonCode::OutsideKeysEnd, "outside_keys_end",
              QT_TRANSLATE_NOOP("Reason", "The site's identity keys from %1 end at %2, and without them it sends no "
                                          "key. Test the connection to the KMS.")},
    ReasonRow{
        ReasonCode::ClockAhead, "clock_ahead",
        QT_TRANSLATE_NOOP("Reason", "The site's clock has leapt about %1 ahead. Set it right, or say that it is.")},
    ReasonRow{ReasonCode::ClockBehind, "clock_behind",
              QT_TRANSLATE_NOOP("Reason", "The site's clock has gone about %1 back. Set it right, or say that it is.")},
    ReasonRow{ReasonCode::NodesStopped, "nodes_stopped", QT_TRANSLATE_NOOP("Reason", "No node is running at %1.")},
    ReasonRow{ReasonCode::PartnerDown, "partner_down",
              QT_TRANSLATE_NOOP("Reason", "There is no link to the partner %1, as %2.")},
    ReasonRow{ReasonCode::NeverBackedUp, "never_backed_up",
              QT_TRANSLATE_NOOP("Reason", "The site has no backup on record.")},
    ReasonRow{ReasonCode::BackupIsOld, "backup_is_old",
              QT_TRANSLATE_NOOP("Reason", "The site has had no backup since %1.")},
    ReasonRow{ReasonCode::TwoClaimants, "two_claimants",
              QT_TRANSLATE_NOOP("Reason", "Two devices have claimed the same radio of %1. One may be a copy.")},
    ReasonRow{ReasonCode::FurtherRadio, "further_radio",
              QT_TRANSLATE_NOOP("Reason", "A further radio now gets the keys of %1.")},
    ReasonRow{ReasonCode::WentBackInTime, "went_back_in_time",
              QT_TRANSLATE_NOOP("Reason", "The site has gone back in time: %1 has shown what it did at %2, and it has "
                                          "no record of that.")},
    ReasonRow{ReasonCode::RecordsAltered, "records_altered",
              QT_TRANSLATE_NOOP("Reason", "Somebody else has written to the site's database. %1")},
    ReasonRow{ReasonCode::LogAltered, "log_altered",
              QT_TRANSLATE_NOOP("Reason", "Somebody else has written to the log that the site's nodes share.")},
    ReasonRow{ReasonCode::KeyNotTaken, "key_not_taken", QT_TRANSLATE_NOOP("Reason", "%1 could not take the key.")},
};
static_assert(reasonRows.size() == static_cast<std::size_t>(ReasonCode::KeyNotTaken) + 1);
static_assert(std::ranges::is_sorted(reasonRows, {}, &ReasonRow::code));

QString wordingOf(const Reason& reason, bool translates)
{
    const char* english = reasonRows[static_cast<std::size_t>(reason.code)].wording;
    const QString wording = translates && reason.code > ReasonCode::Verbatim
                                ? QCoreApplication::translate("Reason", english)
                                : QString::fromUtf8(english);
    QStringList arguments = reason.arguments;
    if (!reason.detail.empty()) {
        arguments.append(wordingOf(reason.detail.front(), translates));
    }
    // Both arguments go in at once, since a name may itself contain "%2".
    return arguments.isEmpty()     ? wording
           : arguments.size() == 1 ? wording.arg(arguments[0])
                                   : wording.arg(arguments[0], arguments[1]);
}

} // namespace

EnumNames namesOf(ReasonCode /*unused*/)
{
    static constexpr auto names = [] {
        std::array<const char*, reasonRows.size()> column{};
        std::ranges::transform(reasonRows, column.begin(), &ReasonRow::name);
        return column;
    }();
    return names;
}

Reason verbatim(const QString& words)
{
    return words.isEmpty() ? Reason() : Reason{ReasonCode::Verbatim, {words}};
}

QString inEnglish(const Reason& reason)
{
    return wordingOf(reason, false);
}

QString translated(const Reason& reason)
{
    return wordingOf(reason, true);
}

QJsonValue reasonToJson(const Reason& reason)
{
    if (reason.isEmpty()) {
        return {};
    }
    return QJsonObject{{"code", nameOf(reason.code)},
                       {"arguments", QJsonArray::fromStringList(reason.arguments)},
                       {"detail", reason.detail.empty() ? QJsonValue() : reasonToJson(reason.detail.front())}};
}

Reason reasonFromJson(const QJsonValue& json)
{
    const QString name = json["code"].toString();
    const auto* row =
        std::ranges::find_if(reasonRows, [&name](const ReasonRow& any) { return name == QLatin1String(any.name); });
    if (row == reasonRows.end()) {
        return {};
    }
    Reason reason{row->code, json["arguments"].toVariant().toStringList()};
    if (json["detail"].isObject() && reason.detail.emplace_back(reasonFromJson(json["detail"])).isEmpty()) {
        return {};
    }
    return reason;
}

} // namespace muster
