#include "ui/dialogs/group_dialog.h"

#include "api/group_requests.h"
#include "ui/dialogs/picker.h"
#include "ui/theme/wording.h"

#include <QCheckBox>

namespace muster::ui {

GroupDialog::GroupDialog(Session& session, QWidget* parent)
    : ChangeDialog(
          session,
          {tr("New group"), tr("It has a key at once, which its members' radios are sent."), tr("Create group")},
          parent)
{
    auto* picker = new Picker(session.theme(), tr("Find members"));
    picker->setChoices(Picker::usersOf(session, [](const api::UserSummary& /*user*/) { return true; }));
    connect(picker, &Picker::changed, this, &GroupDialog::revise);
    setSide(picker);
    buildForm({.services = {Service::Mcptt}});
    const auto request = [this, picker] {
        const api::GroupCreate create{.name = m_name->text(),
                                      .preconfigured = m_preconfigured->isChecked(),
                                      .services = services(),
                                      .users = picker->users()};
        return isComplete() ? std::optional(create) : std::nullopt;
    };
    propose<api::GroupCreate>({request, tr("Give the group a name, and at least one service.")});
}

GroupDialog::GroupDialog(Session& session, const api::GroupSummary& group, QWidget* parent)
    : ChangeDialog(session, {tr("Change %1").arg(group.name), group.id.text(), tr("Save")}, parent)
{
    buildForm(group);
    const auto request = [this, id = group.id] {
        const api::GroupChange change{id.text(), m_name->text(), m_preconfigured->isChecked(), services()};
        return isComplete() ? std::optional(change) : std::nullopt;
    };
    propose<api::GroupChange>({request, tr("Give the group a name, and at least one service.")});
}

void GroupDialog::buildForm(const api::GroupSummary& group)
{
    m_name = lineEdit("name");
    m_name->setText(group.name);
    addField(form(), tr("Name"), m_name);
    connect(m_name, &QLineEdit::textChanged, this, &GroupDialog::revise);

    auto* boxes = new QWidget;
    QHBoxLayout* line = row(boxes, 20);
    for (const Service service : allServices) {
        auto* box = new QCheckBox(Wording::service(service));
        box->setObjectName(nameOf(service));
        box->setChecked(group.services.contains(service));
        connect(box, &QCheckBox::toggled, this, &GroupDialog::revise);
        line->addWidget(box);
        m_services.insert(service, box);
    }
    line->addStretch();
    addField(form(), tr("Services"), boxes);

    m_preconfigured = new QCheckBox(tr("Preconfigured for regroups"));
    m_preconfigured->setObjectName("preconfigured");
    m_preconfigured->setChecked(group.preconfigured);
    addOption(form(), m_preconfigured,
              tr("Regroups make their keys from this group's. Put in it everybody who may have to be regrouped."));
    connect(m_preconfigured, &QCheckBox::toggled, this, &GroupDialog::revise);
    m_name->setFocus();
    m_name->selectAll();
}

bool GroupDialog::isComplete() const
{
    return !m_name->text().trimmed().isEmpty() && !services().isEmpty();
}

QList<Service> GroupDialog::services() const
{
    QList<Service> ticked = m_services.keys();
    ticked.removeIf([this](Service service) { return !m_services[service]->isChecked(); });
    return ticked;
}

} // namespace muster::ui
