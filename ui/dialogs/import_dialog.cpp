#include "ui/dialogs/import_dialog.h"

#include "platform/files.h"
#include "sheets/roster_reader.h"

#include <QFileInfo>

namespace muster::ui {

ImportDialog::ImportDialog(Session& session, QWidget* parent)
    : ChangeDialog(session,
                   {tr("Import a roster"),
                    tr("A CSV file with the headings id, name and groups, and “;” between a member's groups. Missing "
                       "members and groups are created, and nobody is removed."),
                    tr("Import")},
                   parent),
      m_file(new PathField("file", tr("Choose a roster"), tr("Rosters (*.csv *.tsv *.txt);;All files (*)")))
{
    addField(form(), tr("File"), m_file);
    m_file->setFocus();
    m_typing.setSingleShot(true);
    m_typing.setInterval(std::chrono::milliseconds(200));
    connect(&m_typing, &QTimer::timeout, this, &ImportDialog::read);
    connect(m_file->edit(), &QLineEdit::textChanged, this, [this] {
        m_roster.reset();
        revise();
        m_typing.start();
    });
    stopFollowingSite();
    propose<api::RosterImport>({[this] { return m_roster; }, tr("Choose a file to see what it would add.")});
}

void ImportDialog::read()
{
    const QString path = m_file->path();
    if (path.isEmpty()) {
        return;
    }
    report()->showHint(tr("Reading the file…"));
    session().worker().run(
        this, [path, domain = session().site().domain] { return rosterIn(path, domain); },
        [this, path](const Outcome<api::RosterImport>& roster) {
            if (path != m_file->path()) {
                return;
            }
            if (roster.ok()) {
                m_roster = roster.value();
                revise();
            } else {
                report()->showProblem(roster.error());
            }
        });
}

api::RosterImport ImportDialog::rosterIn(const QString& path, const QString& domain)
{
    const QFileInfo file(path);
    // A pipe or a device would keep the worker waiting.
    if (!file.isFile()) {
        fail(ErrorCode::File, tr("There is no file %1.").arg(path), tr("Check the path, or browse for it."));
    }
    const Roster roster = sheets::readRoster(platform::readFile(path, sheets::largestRosterFile), domain);
    return api::importOf(roster, file.fileName());
}

} // namespace muster::ui
