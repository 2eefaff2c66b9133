#include "store/detail/postgres_standbys.h"

#include "base/attempt.h"
#include "model/text.h"

#include <QRegularExpression>

namespace muster::store::detail {
namespace {

constexpr std::chrono::milliseconds patienceForStandby = std::chrono::seconds(5);

// The server has checked the setting, which is `NAME, ...` or `[FIRST | ANY] COUNT (NAME, ...)`.
bool areEnoughStandbys(const QString& setting, const QStringList& connected)
{
    static const QRegularExpression withCount(R"(\A[^"(]*?([0-9]+)\s*\((.*)\)\s*\z)",
                                              QRegularExpression::DotMatchesEverythingOption);
    static const QRegularExpression name(R"re("((?:[^"]|"")*)"|([^\s,"]+))re");
    const QRegularExpressionMatch parts = withCount.match(setting);
    QStringList names;
    for (const QRegularExpressionMatch& each : name.globalMatch(parts.hasMatch() ? parts.captured(2) : setting)) {
        names.append(each.captured(1).replace("\"\"", "\"") + each.captured(2));
    }
    const auto present = std::ranges::count_if(connected, [&names](const QString& standby) {
        return names.contains("*") || names.contains(standby, Qt::CaseInsensitive);
    });
    return present >= (parts.hasMatch() ? parts.captured(1).toInt() : 1);
}

[[noreturn]] void refuseForStandby(const QString& state)
{
    fail(ErrorCode::StandbyAway, QString("The database's synchronous standby %1, so nothing was changed.").arg(state),
         "Bring it back, or take it out of synchronous_standby_names. The site then goes on by itself.");
}

} // namespace

void PostgresStandbys::queueLookAtSettings(PostgresConnection& connection)
{
    connection.queue("SELECT CASE WHEN current_setting('synchronous_commit') = 'local' THEN '' "
                     "ELSE current_setting('synchronous_standby_names') END",
                     {}, [this](Row row) { m_names = row.next().toString(); });
}

void PostgresStandbys::requireEnough(PostgresConnection& connection)
{
    if (m_names.isEmpty()) {
        return;
    }
    bool hasWritten = false;
    QStringList connected;
    connection.queue("SELECT 1 WHERE pg_current_xact_id_if_assigned() IS NOT NULL", {},
                     [&hasWritten](Row /*row*/) { hasWritten = true; });
    // An account without pg_monitor sees each standby's name, but not its state.
    connection.queue("SELECT application_name FROM pg_stat_replication WHERE state IS NULL OR state = 'streaming'", {},
                     [&connected](Row row) { connected.append(row.next().toString()); });
    connection.exchange();
    if (!hasWritten || m_names.isEmpty()) {
        return;
    }
    if (!areEnoughStandbys(m_names, connected)) {
        refuseForStandby("is away");
    }
    if (isStalled()) {
        refuseForStandby("has stopped confirming changes");
    }
}

void PostgresStandbys::commit(PostgresConnection& connection)
{
    if (connection.commit(m_names.isEmpty() ? std::nullopt : std::optional(patienceForStandby))) {
        return;
    }
    attempt([this] { sendCanary(); });
    throw Error(
        ErrorCode::StandbyAway, "The change is on the database's primary server, but its standby has not confirmed it.",
        std::string(uncertainOutcome) +
            " in vain, if that standby takes over before it has caught up. Otherwise it holds: do not repeat it.",
        ErrorTrait::Uncertain);
}

// A commit waits only if it has written to the server's log. This message changes no table.
void PostgresStandbys::sendCanary()
{
    m_canary = m_connect();
    m_canary->queue("SELECT pg_logical_emit_message(true, 'muster', '')");
    m_canary->send();
}

bool PostgresStandbys::isStalled()
{
    if (!m_canary) {
        return false;
    }
    const Outcome<bool> isAnswered = attempt([this] { return m_canary->isAnsweredWithin({}); });
    if (!isAnswered.ok() || isAnswered.value()) {
        m_canary.reset();
    }
    return m_canary != nullptr;
}

} // namespace muster::store::detail
