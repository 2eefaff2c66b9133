#include "app/muster-radio/visiting_radio.h"

#include "app/muster-radio/group_names.h"

#include <QEventLoop>

namespace muster::app {

VisitingRadio::VisitingRadio(const QString& path, const QStringList& affiliations)
    : m_terminal(path, m_network, m_clock, m_random)
{
    m_terminal.onStatus([this](const radio::TerminalStatus& status) {
        if (status.failure) {
            m_failures.push_back(*status.failure);
        }
    });
    m_terminal.alwaysAffiliateTo(affiliations);
    m_terminal.switchOn();
    const std::size_t attempts = 2 * m_terminal.enrolment().site.nodes.size();
    runUntil([&] { return m_terminal.isOnline() || m_failures.size() >= attempts; });
    if (!m_terminal.isOnline()) {
        throw Error(m_failures.back());
    }
}

Parameter VisitingRadio::fileArgument()
{
    return argument("FILE", "The enrolment file of a radio that is not running");
}

GroupId VisitingRadio::groupCalled(const QString& text) const
{
    return app::groupCalled(text, m_terminal.state(), m_terminal.enrolment());
}

void VisitingRadio::runUntil(const std::function<bool()>& condition)
{
    QEventLoop loop;
    while (!condition()) {
        loop.processEvents(QEventLoop::WaitForMoreEvents);
    }
}

void VisitingRadio::awaitAnswer(const std::function<void(const client::DoneCallback&)>& send)
{
    bool isAnswered = false;
    std::optional<Error> failure;
    send([&](const std::optional<Error>& answer) {
        isAnswered = true;
        failure = answer;
    });
    runUntil([&] { return isAnswered; });
    if (failure) {
        throw Error(*failure);
    }
}

} // namespace muster::app
