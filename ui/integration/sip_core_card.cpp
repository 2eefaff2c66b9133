#include "ui/integration/sip_core_card.h"

#include "model/text.h"
#include "ui/theme/wording.h"

namespace muster::ui {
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
        return api::SipCoreSet{{addresses, portIn(tcp), portIn(udp), address->text(),
                                authority() ? QString::fromUtf8(asText(authority()->reveal())) : QString()},
                               noTest()};
    };
    dialog->propose<api::SipCoreSet>({request, tr("Give the addresses that the core's requests come from.")});
    return dialog;
}

} // namespace muster::ui
