#include "ui/import/roster_commands.h"

#include "platform/files.h"
#include "sheets/csv_writer.h"
#include "sheets/roster_writer.h"
#include "ui/import/roster_input.h"
#include "ui/tables/cell_model.h"
#include "ui/tables/table.h"

#include <QDropEvent>
#include <QFileDialog>

namespace muster::ui {
namespace {

Cell cellOfAction(api::RosterAction action)
{
    using enum api::RosterAction;
    switch (action) {
    case DeleteUser: return {ImportDialog::tr("Deleted"), Face::Medium, Token::Danger, Mark::Cross};
    case Leave: return {ImportDialog::tr("Leaves"), Face::Medium, Token::Danger, Mark::Cross};
    case ChangeUser:
    case ChangeGroup: return {ImportDialog::tr("Changed")};
    case Join: return {ImportDialog::tr("Joins")};
    case AddGroup: return {ImportDialog::tr("New group")};
    case AddUser: return {ImportDialog::tr("New member")};
    }
    return {};
}

// The summary leaves out first keys, since every new group gets one.
QList<CellRow> rowsOfRekeying(const api::RosterReport& preview)
{
    QSet<QString> passed;
    for (const api::RosterChange& change : preview.changes) {
        if (change.action == api::RosterAction::AddGroup) {
            passed.insert(change.id);
        }
    }
    QList<CellRow> rows;
    for (const api::KeyChange& key : preview.keys) {
        if (const QString id = key.group.id.text(); !passed.contains(id)) {
            passed.insert(id);
            rows.append({id,
                         {{ImportDialog::tr("Rekeyed"), Face::Medium, Token::Warning, Mark::Alert},
                          {key.group.name},
                          {ImportDialog::tr("A new key for %n member(s)", nullptr, key.memberCount)}}});
        }
    }
    return rows;
}

} // namespace

ImportDialog::ImportDialog(Session& session, QWidget* parent)
    : ChangeDialog(session,
                   {tr("Import a roster"),
                    tr("Missing members and groups are created, all or nothing. Nobody is removed unless you ask."),
                    tr("Import")},
                   parent),
      m_input(new RosterInput(session.theme())),
      m_removeMembers(checkBox("removeMembers", tr("Remove from its groups the members that it does not list there"))),
      m_removeUsers(checkBox("removeUsers", tr("Delete the members that it does not list at all"))),
      m_confirmRemovals(checkBox("confirmRemovals", {})),
      m_changes(new CellModel({tr("Change"), tr("Name"), tr("Groups or detail")}, this)),
      m_table(new Table(session.theme(), m_changes, "changes", tr("Changes")))
{
    m_input->setDomain(session.site().domain);
    setSide(m_input);
    m_input->setFixedWidth(widthInLines(34));
    setMinimumWidth(widthInLines(68));
    resize(minimumWidth(), widthInLines(37));

    QVBoxLayout* removals = column(nullptr, 6);
    form()->addLayout(removals);
    removals->addWidget(new Label(tr("Make the site match the roster"), Face::Small, Token::Muted));
    for (QCheckBox* box : {m_removeMembers, m_removeUsers, m_confirmRemovals}) {
        removals->addWidget(box);
        connect(box, &QCheckBox::toggled, this, &ChangeDialog::revise);
    }
    m_confirmRemovals->hide();
    m_table->setBoxed();
    m_table->setShares({3, 4, 5});
    m_table->setEmptyText(tr("Each change is listed here."));
    m_table->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    m_table->setMinimumHeight(widthInLines(6));

    connect(m_input, &RosterInput::changed, this, [this] {
        m_confirmRemovals->setChecked(false);
        revise();
    });
    report()->leaveOutKeys();
    stopFollowingSite();
    propose<api::RosterImport>({[this] { return request(); },
                                tr("Once a roster has been read without mistakes, this says what it would change."),
                                [this](const api::RosterReport* preview) {
                                    showChanges(preview);
                                    askToConfirmRemovals(preview);
                                }},
                               m_table);
}

std::optional<api::RosterImport> ImportDialog::request() const
{
    const Roster* roster = m_input->roster();
    if (roster == nullptr) {
        return std::nullopt;
    }
    api::RosterImport wanted = api::importOf(*roster, m_input->source());
    wanted.removeMembers = m_removeMembers->isChecked();
    wanted.removeUsers = m_removeUsers->isChecked();
    if (m_confirmRemovals->isChecked()) {
        wanted.confirmRemovals = m_removalCount;
    }
    return wanted;
}

void ImportDialog::askToConfirmRemovals(const api::RosterReport* preview)
{
    const int count = preview != nullptr && preview->needsConfirming() ? preview->removalCount : 0;
    m_confirmRemovals->setText(tr("The roster is complete: remove %n member(s)", nullptr, count));
    m_confirmRemovals->setVisible(count > 0);
    if (std::exchange(m_removalCount, count) != count) {
        m_confirmRemovals->setChecked(false);
    }
    if (count > 0 && !m_confirmRemovals->isChecked()) {
        setReady(false);
    }
}

void ImportDialog::showChanges(const api::RosterReport* preview)
{
    if (preview == nullptr) {
        m_changes->setRecords({});
        return;
    }
    QList<CellRow> rows = rowsOfRekeying(*preview);
    rows.reserve(rows.size() + preview->changes.size());
    for (const api::RosterChange& change : preview->changes) {
        const QString detail = change.detail + change.groups.join(", ");
        rows.append({QString::number(rows.size()),
                     {cellOfAction(change.action),
                      {.text = change.name, .toolTip = change.name + u'\n' + change.id},
                      {detail.isEmpty() ? change.id : detail, Face::Body, Token::Muted}}});
    }
    m_changes->setRecords(std::move(rows));
}

RosterCommands::RosterCommands(Session& session, const Actions& actions, QWidget* view)
    : Commands(session, view), m_import(actions.importRoster)
{
    const auto always = [] { return true; };
    offer<api::RosterImport>(actions.importRoster, always,
                             [&session, view] { return new ImportDialog(session, view); });
    offer<api::RosterImport>(actions.pasteRoster, always, [&session, view] {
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
