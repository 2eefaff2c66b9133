#include "ui/integration/mc_servers_card.h"

#include "ui/dialogs/files_dialog.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

#include <QComboBox>

namespace muster::ui {

McServersCard::McServersCard(Session& session)
    : SystemCard(session, "mcServers", tr("MC servers that may read our groups"))
{
    addButton("addMcServer", tr("Add…"), [this] { return add(); });
    Button* removal = addButton("removeMcServer", tr("Remove…"), [this] { return remove(); });
    follow<api::McServerList>([=, this](const QList<api::McServerView>& servers) {
        m_identities.clear();
        std::ranges::transform(servers, std::back_inserter(m_identities), &api::McServerView::identity);
        removal->setEnabled(!servers.isEmpty());
        describe(servers.isEmpty() ? tr("None") : Wording::list(m_identities),
                 {tr("They read group documents and form temporary groups, and get no keys.")});
    });
}

Dialog* McServersCard::add()
{
    auto* dialog = new FilesDialog(session(),
                                   {tr("Authorise an MC server"),
                                    tr("Its credential is given out only once: keep it as you would keep a key."),
                                    tr("Authorise")},
                                   window());
    QLineEdit* identity =
        dialog->addLine("identity", tr("Its SIP identity"), {}, tr("Such as sip:mcptt@agency.example"));
    dialog->proposeWithFiles<api::McServerAdd>(tr("Folder for its credential"),
                                               {[identity] {
                                                    return identity->text().isEmpty()
                                                               ? std::nullopt
                                                               : std::optional(api::McServerAdd{identity->text()});
                                                },
                                                tr("Give its identity, and choose a folder.")});
    return dialog;
}

Dialog* McServersCard::remove()
{
    ChangeDialog* dialog = changeDialog(
        {tr("Remove an MC server"), tr("It is cut off at once."), tr("Remove"), Button::Kind::Destructive});
    QComboBox* server = comboBox("server");
    server->addItems(m_identities);
    addField(dialog->form(), tr("MC server"), server);
    connect(server, &QComboBox::currentIndexChanged, dialog, &ChangeDialog::revise);
    dialog->propose<api::McServerRemove>({[server] { return api::McServerRemove{server->currentText()}; }});
    return dialog;
}

} // namespace muster::ui
