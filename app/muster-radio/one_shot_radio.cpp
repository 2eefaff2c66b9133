#include "app/muster-radio/one_shot_radio.h"

#include "app/muster-radio/group_names.h"

#include <QEventLoop>

namespace muster::app {

OneShotRadio::OneShotRadio(const QString& path, const QStringList& affiliations)
    : m_softwareRadio(path, m_network, m_clock, m_random)
{
    m_softwareRadio.onStatus([this](const radio::RadioStatus& status) {
        if (status.failure) {
            m_failures.push_back(*status.failure);
        }
    });
    m_softwareRadio.alwaysAffiliateTo(affiliations);
    m_softwareRadio.switchOn();
    const std::size_t attempts = 2 * m_softwareRadio.enrolment().site.nodes.size();
    runUntil([&] { return m_softwareRadio.isOnline() || m_failures.size() >= attempts; });
    if (!m_softwareRadio.isOnline()) {
        throw Error(m_failures.back());
    }
}

Parameter OneShotRadio::fileArgument()
{
    return argument("FILE", "The enrolment file of a radio that is not running");
}

GroupId OneShotRadio::groupCalled(const QString& text) const
{
    return app::groupCalled(text, m_softwareRadio.state(), m_softwareRadio.enrolment());
}

void OneShotRadio::runUntil(const std::function<bool()>& condition)
{
    QEventLoop loop;
    while (!condition()) {
        loop.processEvents(QEventLoop::WaitForMoreEvents);
    }
}

void OneShotRadio::awaitAnswer(const std::function<void(const client::DoneCallback&)>& send)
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
