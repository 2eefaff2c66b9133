#include "site/rules/upkeep/outgoing_backups.h"

#include "model/text.h"

namespace muster::site {
namespace {

constexpr std::chrono::seconds betweenLooksAtBackups{2};
constexpr std::chrono::minutes patienceForCaller{2};
constexpr std::size_t mostOutgoingBackups = 3;
constexpr std::size_t ticketSize = 16;

} // namespace

void OutgoingBackups::Outgoing::answer()
{
    for (const Callback& callback : std::exchange(waiting, {})) {
        callback(made);
    }
}

OutgoingBackups::OutgoingBackups(const Ledger& ledger) : m_ledger(ledger)
{
    m_timer.setInterval(betweenLooksAtBackups);
    m_timer.callOnTimeout([this] { look(); });
}

QString OutgoingBackups::begin()
{
    if (m_backups.size() >= mostOutgoingBackups) {
        fail(ErrorCode::Throttled, "The site is making several backups already.", "Try again in a few minutes.");
    }
    QString ticket = QString::fromStdString(toHex(m_ledger.random().bytes(ticketSize)));
    m_backups[ticket].lastAsked = m_ledger.now();
    m_timer.start();
    return ticket;
}

void OutgoingBackups::complete(const QString& ticket, const Outcome<MadeBackup>& made)
{
    if (has(ticket)) {
        find(ticket).made = made;
        find(ticket).answer();
    }
}

void OutgoingBackups::await(const QString& ticket, Callback callback)
{
    Outgoing& backup = find(ticket);
    backup.lastAsked = m_ledger.now();
    backup.waiting.push_back(std::move(callback));
    if (backup.made) {
        backup.answer();
    }
}

const MadeBackup* OutgoingBackups::made(const QString& ticket)
{
    const Outgoing& backup = find(ticket);
    return backup.made && backup.made->ok() ? &backup.made->value() : nullptr;
}

void OutgoingBackups::drop(const QString& ticket)
{
    if (const auto dropped = m_backups.extract(ticket)) {
        dropped.mapped().answer();
    }
}

OutgoingBackups::Outgoing& OutgoingBackups::find(const QString& ticket)
{
    if (!has(ticket)) {
        fail(ErrorCode::NotFound, "The site has no such backup: it has restarted, or has waited too long.",
             "Make the backup again.");
    }
    return m_backups.at(ticket);
}

void OutgoingBackups::look()
{
    for (auto& [ticket, backup] : m_backups) {
        backup.answer();
    }
    std::erase_if(m_backups, [now = m_ledger.now()](const auto& entry) {
        return std::chrono::abs(now - entry.second.lastAsked) > patienceForCaller;
    });
    if (m_backups.empty()) {
        m_timer.stop();
    }
}

} // namespace muster::site
