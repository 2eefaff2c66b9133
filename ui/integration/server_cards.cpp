#include "ui/integration/server_cards.h"

#include "model/text.h"
#include "ui/dialogs/files_dialog.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

#include <QComboBox>

namespace muster::ui {

KmsCard::KmsCard(Session& session) : SystemCard(session, "kms", tr("KMS"))
{
    addButton("setKms", tr("Set…"), [this] { return set(); });
    Button* test = addButton("testKms", tr("Test"), [this] { return testDialog<api::KmsTest>(tr("Test of the KMS")); });
    Button* remove = addButton("removeKms", tr("Remove…"), [this] {
        return removalDialog<api::KmsRemove>(tr("Go back to the site's own KMS"), tr("Change over"));
    });
    follow<api::KmsShow>([=, this](const api::KmsView& kms) {
        test->setEnabled(kms.keysUntil.has_value());
        remove->setEnabled(kms.keysUntil.has_value());
        if (kms.keysUntil) {
            describe(tr("%1 at %2").arg(kms.uri, kms.url),
                     {tr("The site has identity keys until %1 UTC.").arg(Wording::dateAndTime(*kms.keysUntil))});
        } else {
            describe(tr("The site's own"), {tr("Radios get their identity keys from %1.").arg(kms.uri)});
        }
    });
}

Dialog* KmsCard::set()
{
    ChangeDialog* dialog =
        changeDialog({tr("Use an outside KMS"), tr("Nothing changes unless it gives the site its keys."),
                      tr("Change over"), Button::Kind::Destructive});
    const auto gms = addFileField(dialog, tr("The GMS's account file, or an enrolment file from another Muster site"));
    const auto server = addFileField(dialog, tr("The MC server's, if it has its own"), "serverFile");
    const auto cms = addFileField(dialog, tr("The CMS's, if it has its own"), "cmsFile");
    const auto request = [=]() -> std::optional<api::KmsSet> {
        const std::optional<api::PrivateFile> first = gms();
        if (!first) {
            return std::nullopt;
        }
        api::KmsSet set{{*first}};
        if (server() || cms()) {
            set.files.push_back(server().value_or(*first));
        }
        if (const std::optional<api::PrivateFile> third = cms()) {
            set.files.push_back(*third);
        }
        return set;
    };
    dialog->propose<api::KmsSet>({request, tr("Choose the GMS's file.")});
    return dialog;
}

namespace {

int portIn(const QLineEdit* field)
{
    bool isNumber = true;
    const int port = field->text().trimmed().isEmpty() ? 0 : field->text().toInt(&isNumber);
    if (!isNumber) {
        fail(ErrorCode::InvalidValue, SipCoreCard::tr("%1 is not a port.").arg(quoted(field->text())));
    }
    return port;
}

} // namespace

SipCoreCard::SipCoreCard(Session& session) : SystemCard(session, "sipCore", tr("SIP core"))
{
    addButton("setSipCore", tr("Set…"), [this] { return set(); });
    Button* test = addButton("testSipCore", tr("Test"),
                             [this] { return testDialog<api::SipCoreTest>(tr("Test of the SIP core")); });
    Button* remove = addButton("removeSipCore", tr("Remove…"), [this] {
        return removalDialog<api::SipCoreRemove>(tr("Remove the SIP core"), tr("Remove"));
    });
    follow<api::SipCoreShow>([=, this](const api::SipCoreView& view) {
        m_settings = view.settings.value_or(api::SipCoreSettings());
        test->setEnabled(view.settings.has_value());
        remove->setEnabled(view.settings.has_value());
        if (!view.settings) {
            describe(tr("None"), {tr("Radios connect straight to the site, on TLS.")});
            return;
        }
        QStringList transports{tr("TLS")};
        for (const auto& [port, text] :
             {std::pair(m_settings.tcpPort, tr("TCP port %1")), {m_settings.udpPort, tr("UDP port %1")}}) {
            if (port != 0) {
                transports.append(text.arg(port));
            }
        }
        describe(tr("Proxies at %1").arg(Wording::list(m_settings.peers)),
                 {tr("They may come on %1.").arg(Wording::list(transports))});
    });
}

Dialog* SipCoreCard::set()
{
    ChangeDialog* dialog = changeDialog(
        {tr("Set the SIP core"), tr("Radios that connect straight to the site go on working."), tr("Save")});
    const auto portText = [](int port) { return port == 0 ? QString() : QString::number(port); };
    QLineEdit* peers = dialog->addLine("peers", tr("IP addresses of its proxies"), m_settings.peers.join(", "),
                                       tr("Such as 192.0.2.10, 192.0.2.11"));
    QLineEdit* tcp = dialog->addLine("tcpPort", tr("Port for plain TCP"), portText(m_settings.tcpPort), tr("Off"));
    QLineEdit* udp = dialog->addLine("udpPort", tr("Port for UDP"), portText(m_settings.udpPort), tr("Off"));
    QLineEdit* address = dialog->addLine("address", tr("Where the test enters the core"), m_settings.address,
                                         tr("Such as tls://sip.example.org:5061"));
    const auto authority = addFileField(dialog, tr("CA file, for a test on TLS"));
    const auto noTest = addNoTestBox(dialog);
    peers->setFocus();
    const auto request = [=]() -> std::optional<api::SipCoreSet> {
        const QStringList addresses = peers->text().replace(u',', u' ').split(u' ', Qt::SkipEmptyParts);
        if (addresses.isEmpty()) {
            return std::nullopt;
        }
        return api::SipCoreSet{
            api::SipCoreSettings{addresses, portIn(tcp), portIn(udp), address->text(),
                                 authority() ? QString::fromUtf8(asText(authority()->reveal())) : QString()},
            noTest()};
    };
    dialog->propose<api::SipCoreSet>({request, tr("Give the addresses that the core's requests come from.")});
    return dialog;
}

UpstreamCard::UpstreamCard(Session& session) : SystemCard(session, "upstream", tr("MC service server"))
{
    addButton("setUpstream", tr("Set…"), [this] {
        ChangeDialog* dialog = changeDialog({tr("Request regroups at an MC service server"),
                                             tr("Nothing changes unless it authorises the site."), tr("Save")});
        const auto account = addFileField(dialog, tr("Account file, or an enrolment file from another Muster site"));
        dialog->propose<api::UpstreamSet>(
            {[account] { return account() ? std::optional(api::UpstreamSet{{*account()}}) : std::nullopt; },
             tr("Choose the file.")});
        return dialog;
    });
    Button* test = addButton("testUpstream", tr("Test"),
                             [this] { return testDialog<api::UpstreamTest>(tr("Test of the MC service server")); });
    Button* remove = addButton("removeUpstream", tr("Remove…"), [this] {
        return removalDialog<api::UpstreamRemove>(tr("Stop requesting regroups there"), tr("Remove"));
    });
    follow<api::UpstreamShow>([=, this](const api::UpstreamView& upstream) {
        test->setEnabled(!upstream.server.isEmpty());
        remove->setEnabled(!upstream.server.isEmpty());
        if (upstream.server.isEmpty()) {
            describe(tr("The site's own"), {tr("The site tells radios of regroups itself.")});
        } else {
            describe(tr("%1 at %2").arg(upstream.server, upstream.address),
                     {upstream.seeds ? tr("It has declared seeds.")
                                     : tr("It has not declared seeds, so regroups inherit their key.")});
        }
    });
}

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
