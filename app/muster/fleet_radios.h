#pragma once

#include "ui/training/training_radios.h"

#include <QHash>

namespace muster::radio {
class Fleet;
}

namespace muster::app {

/// The training site's fleet, as the window sees it.
class FleetRadios final : public ui::TrainingRadios {
public:
    explicit FleetRadios(radio::Fleet& fleet) : m_fleet(fleet) {}

    QList<ui::TrainingRadio> list() const override;
    void setSwitchedOn(const UserId& user, bool on) override;
    void setBehaviour(const UserId& user, ui::Behaviour behaviour) override;
    void raiseAlert(const UserId& user) override;

private:
    radio::Fleet& m_fleet;
    QHash<UserId, ui::Behaviour> m_behaviours;
};

} // namespace muster::app
