#pragma once

#include "api/views.h"
#include "ui/tables/record_model.h"

namespace muster::ui {

Cell stateCell(HoldingState state);
Cell affiliationCell(bool isAffiliated);

/// The members of one group or regroup, each with its key state.
class MemberModel : public RecordModel<api::MemberStatus> {
    Q_OBJECT

public:
    enum Column { Name, Id, Through, Rights, Affiliated, State, Check, Since, Why };

    MemberModel(const Clock& clock, QObject* parent);

    /// Empty for all.
    void setStateFilter(std::optional<HoldingState> state);

private:
    QString keyOf(const api::MemberStatus& member) const override { return member.id.text(); }
    Cell cellOf(const api::MemberStatus& member, int column) const override;
    bool isShown(const api::MemberStatus& member) const override;
    bool isBefore(const api::MemberStatus& a, const api::MemberStatus& b, int column) const override;
    QString whyOf(const api::MemberStatus& member) const;

    const Clock& m_clock;
    std::optional<HoldingState> m_state;
};

} // namespace muster::ui
