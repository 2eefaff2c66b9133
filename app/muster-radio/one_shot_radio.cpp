#include "app/muster-radio/one_shot_radio.h"

#include "model/text.h"

#include <QEventLoop>

namespace muster::app {

GroupId groupCalled(const QString& text, const radio::RadioState& state, const documents::Enrolment& enrolment)
{
    const auto isMeant = [&](const auto& known) { return radio::isCalled(known.id, known.name, text); };
    if (const auto group = std::ranges::find_if(state.groups, isMeant); group != state.groups.end()) {
        return group->id;
    }
    if (const auto regroup = std::ranges::find_if(state.regroups, isMeant); regroup != state.regroups.end()) {
        return regroup->id;
    }
    try {
        return GroupId::parse(text, QString::fromStdString(enrolment.site.domain));
    } catch (const Error&) {
        fail(ErrorCode::NotFound, QString("This radio is in no group or regroup called %1.").arg(quoted(text)),
             "Check the spelling, or give its MC ID.");
    }
}

QString nameOfGroup(const GroupId& id, const radio::RadioState& state)
{
    const radio::JoinedGroup* group = state.group(id);
    const radio::JoinedRegroup* regroup = state.regroup(id);
    const QString name = group != nullptr ? group->name : regroup != nullptr ? regroup->name : QString();
    return name.isEmpty() ? id.text() : name;
}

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
