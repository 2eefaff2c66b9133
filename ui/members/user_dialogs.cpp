#include "ui/members/user_dialogs.h"

#include "ui/dialogs/picker.h"

namespace muster::ui {

UserDialog::UserDialog(Session& session, const GroupId& group, QWidget* parent)
    : ChangeDialog(
          session,
          {tr("New member"), tr("Tick the member's groups here, and enrol a radio afterwards."), tr("Create member")},
          parent)
{
    auto* picker = new Picker(session.theme(), tr("Find groups"));
    picker->setChoices(Picker::groupsOf(session, [](const api::GroupSummary& /*group*/) { return true; }),
                       {group.text()});
    connect(picker, &Picker::changed, this, &UserDialog::revise);
    setSide(picker);
    QLineEdit* name = addLine("name", tr("Name"), {}, tr("Such as Engine 12"));
    QLineEdit* id =
        addLine("id", tr("MC ID"), {}, tr("Such as engine12, or sip:engine12@%1").arg(session.site().domain));
    addProfile({});
    name->setFocus();
    const auto request = [=, this] {
        const api::UserCreate create{.id = id->text().trimmed(),
                                     .name = name->text(),
                                     .mcvideoId = m_mcvideoId->text(),
                                     .mcdataId = m_mcdataId->text(),
                                     .mayRegroup = m_mayRegroup->isChecked(),
                                     .groups = picker->groups(),
                                     .dialect = m_dialect()};
        return create.id.isEmpty() ? std::nullopt : std::optional(create);
    };
    propose<api::UserCreate>({request, tr("Give the member an MC ID.")});
}

UserDialog::UserDialog(Session& session, const api::UserSummary& user, QWidget* parent)
    : ChangeDialog(session, {tr("Change %1").arg(user.name), user.id.text(), tr("Save")}, parent)
{
    QLineEdit* name = addLine("name", tr("Name"), user.name);
    addProfile(user);
    name->setFocus();
    name->selectAll();
    const auto request = [this, name, id = user.id] {
        const api::UserChange change{
            id.text(), name->text(), m_mcvideoId->text(), m_mcdataId->text(), m_mayRegroup->isChecked(), m_dialect()};
        return name->text().trimmed().isEmpty() ? std::nullopt : std::optional(change);
    };
    propose<api::UserChange>({request, tr("Give the member a name.")});
}

void UserDialog::addProfile(const api::UserSummary& user)
{
    QHBoxLayout* ids = row(nullptr, 12);
    form()->addLayout(ids);
    m_mcvideoId = addLine("mcvideoId", tr("MCVideo ID"), user.mcvideoId.text(), tr("Same as the MC ID"), ids);
    m_mcdataId = addLine("mcdataId", tr("MCData ID"), user.mcdataId.text(), tr("Same as the MC ID"), ids);
    m_dialect = addDialectField(this, user.dialect);
    m_mayRegroup = checkBox("mayRegroup", tr("May regroup from a radio"), user.mayRegroup);
    addOption(form(), m_mayRegroup, tr("For commanders in the field, who then need no dispatcher to start one."));
    connect(m_mayRegroup, &QCheckBox::toggled, this, &UserDialog::revise);
}

EnrolDialog::EnrolDialog(Session& session, const api::UserEnrol& request, QWidget* parent)
    : FilesDialog(session,
                  {tr("Enrol radios"),
                   tr("Each radio gets a file with its own credentials. The files are given out only once: keep them "
                      "as you would keep keys."),
                   tr("Enrol")},
                  parent)
{
    proposeWithFiles<api::UserEnrol>(
        tr("Folder for the enrolment files"),
        {[request] { return request; }, tr("Choose a folder. It is made if it does not exist.")});
}

} // namespace muster::ui
