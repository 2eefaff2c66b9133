#include "ui/settings/address_fields.h"

#include <QSpinBox>

namespace muster::ui {

AddressFields::AddressFields(const SiteSettings& settings, Ports ports)
    : m_network(radioButton("fromNetwork", tr("From the network"))),
      m_host(lineEdit("host", tr("Such as muster.example.org"))),
      m_listenAddress(lineEdit("listenAddress", tr("0.0.0.0 for all")))
{
    const SiteSettings loopback;
    const bool isLocal = settings.listenAddress == loopback.listenAddress && settings.host == loopback.host;
    QRadioButton* local = radioButton("fromThisMachine", tr("Only from the site's own machine"), isLocal);
    m_host->setText(isLocal ? QSysInfo::machineHostName() : settings.host);
    m_listenAddress->setText(isLocal ? "0.0.0.0" : settings.listenAddress);

    QVBoxLayout* layout = column(this, 12);
    addOption(layout, local, tr("For software radios and trials. The site listens on 127.0.0.1."));
    addOption(layout, m_network, tr("For real radios, and for consoles on other machines."));
    auto* names = new QWidget;
    QHBoxLayout* nameRow = row(names, 12, {24, 0, 0, 0});
    addField(nameRow, tr("Host name or address that radios use"), m_host);
    addField(nameRow, tr("Listening address (0.0.0.0 for all)"), m_listenAddress);
    layout->addWidget(names);
    QHBoxLayout* portRow = row(nullptr, 12);
    layout->addLayout(portRow);
    const bool picks = ports == Ports::ZeroPicksOne;
    m_sipPort = addPort(portRow, "sipPort", picks ? tr("SIP port (0 for any free one)") : tr("SIP port"),
                        settings.sipPort, ports);
    m_httpsPort = addPort(portRow, "httpsPort", picks ? tr("HTTPS port (0 for any free one)") : tr("HTTPS port"),
                          settings.httpsPort, ports);
    for (QHBoxLayout* halves : {nameRow, portRow}) {
        halves->setStretch(0, 1);
        halves->setStretch(1, 1);
    }

    m_network->setChecked(!isLocal);
    names->setEnabled(!isLocal);
    setFocusProxy(isLocal ? local : m_network);
    connect(m_network, &QRadioButton::toggled, this, [this, names, local](bool fromNetwork) {
        names->setEnabled(fromNetwork);
        setFocusProxy(fromNetwork ? m_network : local);
        emit changed();
    });
    connect(m_host, &QLineEdit::textChanged, this, &AddressFields::changed);
    connect(m_listenAddress, &QLineEdit::textChanged, this, &AddressFields::changed);
}

QSpinBox* AddressFields::addPort(QBoxLayout* to, const QString& name, const QString& caption, quint16 port, Ports ports)
{
    auto* box = new QSpinBox;
    box->setObjectName(name);
    box->setButtonSymbols(QSpinBox::NoButtons);
    box->setRange(ports == Ports::ZeroPicksOne ? 0 : 1, std::numeric_limits<quint16>::max());
    box->setValue(port);
    addField(to, caption, box);
    connect(box, &QSpinBox::valueChanged, this, &AddressFields::changed);
    return box;
}

SiteSettings AddressFields::settings() const
{
    SiteSettings settings{.sipPort = static_cast<quint16>(m_sipPort->value()),
                          .httpsPort = static_cast<quint16>(m_httpsPort->value())};
    if (m_network->isChecked()) {
        settings.listenAddress = m_listenAddress->text().trimmed();
        settings.host = m_host->text().trimmed();
    }
    return settings;
}

bool AddressFields::isComplete() const
{
    const SiteSettings given = settings();
    return !given.listenAddress.isEmpty() && !given.host.isEmpty();
}

} // namespace muster::ui
