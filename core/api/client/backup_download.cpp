#include "api/client/backup_download.h"

#include <QEventLoop>

namespace muster::api {

BackupDownload::BackupDownload(Client& client, Naming naming, QObject* context, Done done)
    : QObject(context), m_client(&client), m_naming(std::move(naming)), m_done(std::move(done))
{
}

template <typename Request>
void BackupDownload::ask(const Request& request, void (BackupDownload::*next)(const typename Request::Reply&))
{
    if (!m_client) {
        end(Error(ErrorCode::Unreachable, "The link to the site has ended.", "Make the backup again."));
        return;
    }
    m_client->request(request, this, [this, next](const Outcome<typename Request::Reply>& reply) {
        if (reply.ok()) {
            (this->*next)(reply.value());
        } else {
            end(reply.error());
        }
    });
}

void BackupDownload::start(Client& client, Naming naming, QObject* context, Done done)
{
    auto* download = new BackupDownload(client, std::move(naming), context, std::move(done));
    download->ask(SiteBackupBegin{}, &BackupDownload::takeTicket);
}

void BackupDownload::takeTicket(const BackupTicket& ticket)
{
    m_ticket = ticket.ticket;
    askForPart();
}

void BackupDownload::askForPart()
{
    ask(SiteBackupPart{m_ticket, m_offset}, &BackupDownload::takePart);
}

void BackupDownload::takePart(const BackupPartView& part)
{
    if (!part.report) {
        askForPart();
        return;
    }
    m_saved.report = *part.report;
    m_disk.start([this, part] {
        m_mailbox.post([this, size = part.size, stored = attempt([&] { store(part); })] {
            if (stored.ok() && m_offset < size) {
                askForPart();
            } else {
                end(stored.ok() ? std::nullopt : std::optional(stored.error()));
            }
        });
    });
}

void BackupDownload::store(const BackupPartView& part)
{
    if (part.files.size() != 1 || part.files.front().reveal().empty()) {
        throw Error(ErrorCode::Malformed, "The site has sent an empty part of the backup.");
    }
    const PrivateFile& file = part.files.front();
    if (!m_target) {
        m_saved.path = m_naming(file.name());
        m_target.emplace(m_saved.path, file.reveal());
    }
    m_target->append(file.reveal());
    m_offset += std::ssize(file.reveal());
    if (m_offset >= part.size) {
        m_target->finish();
    }
}

void BackupDownload::end(const std::optional<Error>& failure)
{
    m_target.reset();
    const auto report = [this, failure] {
        deleteLater();
        m_done(failure ? Outcome<SavedBackup>(*failure) : m_saved);
    };
    if (!m_client || m_ticket.isEmpty()) {
        report();
        return;
    }
    m_client->request(SiteBackupEnd{m_ticket, !failure}, this, [this, report](const Outcome<Report>& noted) {
        if (!noted.ok()) {
            m_saved.report.warnings.append("The backup is saved, but the site could not note that. " +
                                           QString::fromStdString(noted.error().cause()));
        }
        report();
    });
}

BackupReport saveBackup(Client& client, const QString& path)
{
    Outcome<SavedBackup> saved = Error(ErrorCode::TimedOut, "Stopped before the backup was saved.");
    QEventLoop loop;
    BackupDownload::start(
        client, [path](const QString& /*name*/) { return path; }, &loop,
        [&](const Outcome<SavedBackup>& outcome) {
            saved = outcome;
            loop.quit();
        });
    loop.exec();
    return saved.value().report;
}

} // namespace muster::api
