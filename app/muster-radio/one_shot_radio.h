#pragma once

#include "app/common/command_line.h"
#include "documents/files/enrolment.h"
#include "radio/radio_state.h"
#include "radio/software_radio.h"
#include "transport/network.h"

namespace muster::app {

/// A group or regroup that the radio is in, by name or ID; or else any MC ID. Throws `NotFound`.
GroupId groupCalled(const QString& text, const radio::RadioState& state, const documents::Enrolment& enrolment);
/// The name by which the radio knows the group, or else the group's ID.
QString nameOfGroup(const GroupId& id, const radio::RadioState& state);

/// A radio that is on line for the length of one command.
class OneShotRadio {
public:
    /// Brings the radio on line, or throws the reason. The radio affiliates to each given group that it belongs to.
    explicit OneShotRadio(const QString& path, const QStringList& affiliations = {});

    /// `FILE`
    static Parameter fileArgument();

    radio::SoftwareRadio& softwareRadio() { return m_softwareRadio; }
    /// A name that the radio knows, or else an MC ID.
    GroupId groupCalled(const QString& text) const;
    QString domain() const { return QString::fromStdString(m_softwareRadio.enrolment().site.domain); }

    static void runUntil(const std::function<bool()>& condition);
    /// Gives `send` the callback for the site's answer, waits for that, and throws any failure.
    static void awaitAnswer(const std::function<void(const client::DoneCallback&)>& send);

private:
    SystemClock m_clock;
    crypto::SystemRandom m_random;
    transport::Network m_network;
    std::vector<Error> m_failures;
    radio::SoftwareRadio m_softwareRadio;
};

} // namespace muster::app
