#include "ui/training/radio_model.h"

namespace muster::ui {

RadioModel::RadioModel(QObject* parent) : RecordModel({tr("Radio"), tr("State")}, parent) {}

Cell RadioModel::cellOf(const TrainingRadio& radio, int column) const
{
    return column == Name ? Cell{radio.name, Face::Medium} : stateCell(radio);
}

Cell RadioModel::stateCell(const TrainingRadio& radio)
{
    if (radio.link == TrainingRadio::Link::Off) {
        return {tr("Off"), Face::Body, Token::Muted, Mark::Ring};
    }
    if (radio.link == TrainingRadio::Link::Connecting) {
        return {radio.failure.isEmpty() ? tr("Connecting") : tr("Cannot connect"), Face::Body, Token::Warning,
                Mark::Clock, radio.failure};
    }
    switch (radio.behaviour) {
    case Behaviour::Proper: break;
    case Behaviour::RefusesKeys: return {tr("Refuses keys"), Face::Body, Token::Danger, Mark::Cross};
    case Behaviour::NeverAnswers: return {tr("Never answers"), Face::Body, Token::Accent, Mark::Arrow};
    case Behaviour::OtherMaker: return {tr("Other maker"), Face::Body, Token::Unproven, Mark::Half};
    }
    return {tr("On"), Face::Body, Token::Good, Mark::Dot};
}

bool RadioModel::isShown(const TrainingRadio& radio) const
{
    return matches(radio.name) || matches(stateCell(radio).text);
}

} // namespace muster::ui
