#include "ui/import/roster_commands.h"

#include "platform/files.h"
#include "sheets/csv_writer.h"
#include "sheets/roster_writer.h"
#include "ui/import/import_dialog.h"
#include "ui/import/roster_input.h"

#include <QDropEvent>
#include <QFileDialog>

namespace muster::ui {

RosterCommands::RosterCommands(Session& session, const Actions& actions, QWidget* view)
    : Commands(session, view), m_import(actions.importRoster)
{
    const auto always = [] { return true; };
    offer(actions.importRoster, always, [&session, view] { return new ImportDialog(session, view); });
    offer(actions.pasteRoster, always, [&session, view] {
        auto* dialog = new ImportDialog(session, view);
        dialog->input().paste();
        return dialog;
    });
    enableWhile(actions.exportRoster, always);
    connect(actions.exportRoster, &QAction::triggered, this, &RosterCommands::askWhereToExport);
    view->setAcceptDrops(true);
    view->installEventFilter(this);
}

bool RosterCommands::eventFilter(QObject* watched, QEvent* event)
{
    if (event->type() != QEvent::DragEnter && event->type() != QEvent::Drop) {
        return Commands::eventFilter(watched, event);
    }
    auto* drop = static_cast<QDropEvent*>(event);
    if (!m_import->isEnabled() || !RosterInput::canTake(drop->mimeData())) {
        return false;
    }
    drop->setDropAction(Qt::CopyAction);
    drop->accept();
    if (event->type() == QEvent::Drop) {
        auto* dialog = new ImportDialog(session(), view());
        dialog->input().take(drop->mimeData());
        dialog->open();
    }
    return true;
}

void RosterCommands::askWhereToExport()
{
    auto* dialog = new QFileDialog(view(), tr("Export the roster"), {}, tr("CSV (*.csv)"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix("csv");
    dialog->selectFile(session().site().domain + "-roster.csv");
    dialog->resize(QSize(52, 30) * view()->fontMetrics().height());
    connect(dialog, &QFileDialog::fileSelected, this, &RosterCommands::exportTo);
    dialog->open();
}

void RosterCommands::exportTo(const QString& path)
{
    session().client().request(api::RosterExport{}, this, [this, path](const Outcome<api::RosterView>& reply) {
        const auto write = [reply, path] {
            const Roster roster = api::rosterOf(reply.value());
            platform::replacePrivateFile(path, asBytes(sheets::writeCsv(sheets::tableOf(roster)).toStdString()));
            return static_cast<int>(roster.users.size());
        };
        session().worker().run(this, write, [this, path](const Outcome<int>& members) {
            if (!members.ok()) {
                showRefusal(tr("The roster was not exported"), members.error());
                return;
            }
            emit session().done(tr("The roster of %n member(s) is saved as %1.", nullptr, members.value())
                                    .arg(QFileInfo(path).fileName()));
        });
    });
}

} // namespace muster::ui
