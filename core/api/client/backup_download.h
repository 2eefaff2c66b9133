#pragma once

#include "api/client/backup_target.h"
#include "api/client/client.h"
#include "api/requests/backup_requests.h"
#include "platform/threads.h"

namespace muster::api {

struct SavedBackup {
    BackupReport report;
    QString path;
};

/// Has the site make a backup, fetches it in parts, and saves it. It never blocks, and deletes itself when it is done.
class BackupDownload : public QObject {
public:
    /// Gets the name that the site proposes, and returns the path to save it as.
    using Naming = std::function<QString(const QString&)>;
    using Done = std::function<void(const Outcome<SavedBackup>&)>;

    /// If `context` goes first, `done` does not run, and no part of a file is left.
    static void start(Client& client, Naming naming, QObject* context, Done done);

private:
    BackupDownload(Client& client, Naming naming, QObject* context, Done done);

    template <typename Request>
    void ask(const Request& request, void (BackupDownload::*next)(const typename Request::Reply&));
    void takeTicket(const BackupTicket& ticket);
    void askForPart();
    void takePart(const BackupPartView& part);
    void store(const BackupPartView& part);
    void end(const std::optional<Error>& failure);

    QPointer<Client> m_client;
    Naming m_naming;
    Done m_done;
    QString m_ticket;
    qint64 m_offset = 0;
    SavedBackup m_saved;
    std::optional<BackupTarget> m_target;
    platform::Mailbox m_mailbox;
    /// Does one job at a time, while this thread leaves the members above alone. It must end before they do.
    platform::Pool m_disk{"backup", 1};
};

/// For command lines and tests, as `call` is.
BackupReport saveBackup(Client& client, const QString& path);

} // namespace muster::api
