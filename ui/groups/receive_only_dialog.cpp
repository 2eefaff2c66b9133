#include "ui/groups/receive_only_dialog.h"

#include "api/requests/group_requests.h"
#include "model/name_order.h"

namespace muster::ui {

std::optional<int> priorityIn(const QLineEdit* field)
{
    if (field->text().trimmed().isEmpty()) {
        return std::nullopt;
    }
    bool isNumber = false;
    const int priority = field->text().toInt(&isNumber);
    if (!isNumber) {
        fail(ErrorCode::InvalidValue, ReceiveOnlyDialog::tr("%1 is not a priority.").arg(quoted(field->text())),
             ReceiveOnlyDialog::tr("Give one from 0, the lowest, to %1.").arg(highestPriority));
    }
    return priority;
}

ReceiveOnlyDialog::ReceiveOnlyDialog(Session& session, const api::GroupSummary& group, const QStringList& selected,
                                     QWidget* parent)
    : ChangeDialog(session,
                   {tr("Who may talk in %1").arg(group.name),
                    tr("A receive-only member listens to the group, and may not talk in it."), tr("Save")},
                   parent),
      m_picker(new Picker(session.theme(), tr("Find members"))),
      m_receiveOnly(radioButton("receiveOnly", tr("Receive only"), true)),
      m_mayTalk(radioButton("mayTalk", tr("May talk")))
{
    setSide(m_picker);
    addOption(form(), m_receiveOnly,
              group.settings->splitKeys
                  ? tr("They never get the floor key, and the one that they have is replaced.")
                  : tr("They keep the group's one key, so only their radios' rules stop them from talking."));
    addOption(form(), m_mayTalk, tr("Like any other member."));
    const QLineEdit* priority = addLine("priority", tr("Priority for the floor (0 to 255)"), {}, tr("As it is"));
    connect(m_picker, &Picker::changed, this, &ReceiveOnlyDialog::revise);
    connect(m_receiveOnly, &QRadioButton::toggled, this, &ReceiveOnlyDialog::revise);
    const auto request = [this, priority, id = group.id] {
        const api::GroupAdd add{id.text(), m_picker->users(), m_receiveOnly->isChecked(), priorityIn(priority)};
        return m_picker->isEmpty() ? std::nullopt : std::optional(add);
    };
    propose<api::GroupAdd>({request, tr("Tick at least one member.")});
    session.client().request(api::GroupStatusRequest{group.id.text()}, this,
                             [this, selected](const Outcome<api::GroupStatus>& status) {
                                 if (status.ok()) {
                                     offer(status.value().members, selected);
                                 } else {
                                     refuse(status.error());
                                 }
                             });
}

void ReceiveOnlyDialog::offer(const QList<api::MemberStatus>& members, const QStringList& selected)
{
    QSet<QString> talkers(selected.begin(), selected.end());
    QList<Picker::Choice> choices;
    for (const api::MemberStatus& member : members) {
        choices.append({member.id.text(), member.name, member.receiveOnly ? tr("Receive only") : tr("May talk")});
        if (member.receiveOnly) {
            talkers.remove(member.id.text());
        }
    }
    std::ranges::sort(choices, comesBefore, &Picker::Choice::name);
    if (!selected.isEmpty() && talkers.isEmpty()) {
        m_mayTalk->setChecked(true);
    }
    m_picker->setChoices(choices, selected);
}

} // namespace muster::ui
