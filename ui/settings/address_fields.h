#pragma once

#include "ui/session/site_opener.h"
#include "ui/widgets/form.h"

class QSpinBox;

namespace muster::ui {

/// Asks how radios reach a site: from this machine alone or from the network, by what name, and on which ports.
class AddressFields : public QWidget {
    Q_OBJECT

public:
    enum class Ports { Fixed, ZeroPicksOne };

    AddressFields(const SiteSettings& settings, Ports ports);

    /// Without a domain.
    SiteSettings settings() const;
    bool isComplete() const;

signals:
    void changed();

private:
    QSpinBox* addPort(QBoxLayout* to, const QString& name, const QString& caption, quint16 port, Ports ports);

    QRadioButton* m_network;
    QLineEdit* m_host;
    QLineEdit* m_listenAddress;
    QSpinBox* m_sipPort = nullptr;
    QSpinBox* m_httpsPort = nullptr;
};

} // namespace muster::ui
