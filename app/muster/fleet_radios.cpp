#include "app/muster/fleet_radios.h"

#include "app/training/training_county.h"
#include "model/text.h"
#include "radio/fleet.h"

namespace muster::app {
namespace {

radio::Capabilities capabilitiesFor(ui::Behaviour behaviour)
{
    switch (behaviour) {
    case ui::Behaviour::Proper: break;
    case ui::Behaviour::RefusesKeys: return {.fault = radio::Fault::RefusesKeys};
    case ui::Behaviour::NeverAnswers: return {.fault = radio::Fault::NeverAnswers};
    case ui::Behaviour::OtherMaker: return {.confirms = false, .rgkSeed = false, .radioCheck = false};
    }
    return {};
}

ui::TrainingRadio::Link linkOf(radio::LinkState state)
{
    switch (state) {
    case radio::LinkState::Off: break;
    case radio::LinkState::Connecting: return ui::TrainingRadio::Link::Connecting;
    case radio::LinkState::Online: return ui::TrainingRadio::Link::Online;
    }
    return ui::TrainingRadio::Link::Off;
}

} // namespace

QList<ui::TrainingRadio> FleetRadios::list() const
{
    QList<ui::TrainingRadio> radios;
    for (const radio::RadioStatus& status : m_fleet.status()) {
        radios.append({status.user, status.name, linkOf(status.link),
                       m_behaviours.value(status.user, ui::Behaviour::Proper),
                       status.failure ? QString::fromStdString(status.failure->cause()) : QString()});
    }
    return radios;
}

void FleetRadios::setSwitchedOn(const UserId& user, bool on)
{
    if (on) {
        m_fleet.switchOn(user);
    } else {
        m_fleet.switchOff(user);
    }
}

void FleetRadios::setBehaviour(const UserId& user, ui::Behaviour behaviour)
{
    m_fleet.setCapabilities(user, capabilitiesFor(behaviour));
    m_behaviours.insert(user, behaviour);
}

void FleetRadios::raiseAlert(const UserId& user)
{
    const radio::RadioState state = m_fleet.stateOf(user);
    const auto group = std::ranges::find(state.groups, QString(trainingAlertGroup), &radio::JoinedGroup::name);
    if (group == state.groups.end()) {
        fail(ErrorCode::NotFound, QString("The radio knows no group %1 to raise its alert in.").arg(trainingAlertGroup),
             "Switch it on, and see that it is a member.");
    }
    m_fleet.alert(user, group->id);
}

} // namespace muster::app
