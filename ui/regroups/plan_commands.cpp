#include "ui/regroups/plan_commands.h"

#include "ui/regroups/regroup_dialogs.h"
#include "ui/session/roles.h"

#include <QMenu>

namespace muster::ui {
namespace {

QString partiesIn(const api::PlanView& plan)
{
    QStringList names;
    std::ranges::transform(plan.groups, std::back_inserter(names), &api::GroupRef::name);
    std::ranges::transform(plan.users, std::back_inserter(names), &api::UserRef::name);
    return Wording::list(names, 3);
}

api::PlanSave planOf(const api::GroupStatus& live)
{
    api::PlanSave plan{
        .name = live.name, .preconfigured = live.regroup->preconfiguredGroup.id.text(), .keying = live.regroup->keying};
    for (const api::GroupRef& constituent : live.regroup->groups + live.regroup->partnerGroups) {
        plan.groups.append(constituent.id.text());
    }
    for (const api::MemberStatus& member : live.members) {
        if (member.through.isEmpty()) {
            plan.users.append(member.id.text());
        }
    }
    return plan;
}

} // namespace

PlanCommands::PlanCommands(Session& session, const Actions& actions, QWidget* view)
    : Commands(session, view),
      m_menu(actions.regroupMenu),
      m_delete(actions.deletePlan),
      m_refresher(session.client(), [this] { ask(); })
{
    enableWhile<api::PlanSave>(actions.savePlan, [this] { return group() != nullptr && group()->regroup; });
    connect(actions.savePlan, &QAction::triggered, this, &PlanCommands::save);
    offer<api::PlanDelete>(actions.deletePlan, [this] { return !m_plans.isEmpty(); }, [this] { return remove(); });
    connect(&session.client(), &api::Client::changed, &m_refresher, &Refresher::refresh);
    connect(&session, &Session::roleChanged, this, [this] { list(m_plans); });
    m_refresher.refresh();
}

void PlanCommands::ask()
{
    m_refresher.request(api::PlanList{}, [this](const Outcome<QList<api::PlanView>>& reply) {
        if (!reply.ok()) {
            return;
        }
        QList<Entry> plans;
        plans.reserve(reply.value().size());
        for (const api::PlanView& plan : reply.value()) {
            plans.append({plan.name, partiesIn(plan)});
        }
        if (plans != m_plans) {
            list(plans);
        }
    });
}

void PlanCommands::list(const QList<Entry>& plans)
{
    m_plans = plans;
    qDeleteAll(std::exchange(m_entries, {}));
    for (const Entry& plan : plans) {
        auto* entry = new QAction(withoutMnemonic(tr("Start %1 (%2)").arg(plan.name, plan.parties)), this);
        entry->setObjectName("plan:" + plan.name);
        entry->setProperty("isPlan", true);
        entry->setData(plan.name);
        entry->setWhatsThis(plan.parties);
        entry->setEnabled(session().role() >= api::RegroupCreate::route.role);
        connect(entry, &QAction::triggered, this, [this, name = plan.name] { start(name); });
        m_entries.append(entry);
    }
    m_menu->addActions(m_entries);
    m_delete->setEnabled(!plans.isEmpty() && Roles::mayUse(session().role(), m_delete));
}

// A plan starts without a dialog only if its preview has no warnings.
void PlanCommands::start(const QString& plan)
{
    const api::RegroupCreate request{.plan = plan};
    const auto conclude = [this, plan](const Outcome<api::RegroupReport>& made) {
        if (!made.ok()) {
            askToStart(plan);
            return;
        }
        emit session().groupWanted(made.value().id);
        emit session().done(made.value().summary);
    };
    session().client().preview(request, this, [=, this](const Outcome<api::RegroupReport>& preview) {
        if (preview.ok() && preview.value().warnings.isEmpty()) {
            session().client().request(request, this, conclude, preview.value().basis);
        } else {
            askToStart(plan);
        }
    });
}

void PlanCommands::askToStart(const QString& plan)
{
    ChangeDialog* dialog = changeDialog(
        {tr("Start %1").arg(plan), tr("This plan has not been started yet. Read this first."), tr("Start regroup")});
    auto* regroupPreview = new RegroupPreview(session());
    dialog->resize(44 * dialog->fontMetrics().height(), 0);
    const Proposal<api::RegroupCreate> proposal{.request = [plan] { return api::RegroupCreate{.plan = plan}; },
                                                .previewed =
                                                    [regroupPreview](const api::RegroupReport* preview) {
                                                        regroupPreview->showPreview(preview);
                                                        regroupPreview->setVisible(preview != nullptr);
                                                    },
                                                .made =
                                                    [this, dialog](const api::RegroupReport& made) {
                                                        emit session().groupWanted(made.id);
                                                        dialog->finish(made.summary);
                                                    }};
    dialog->propose(offeringToLeaveOut(dialog, tr("Start regroup"), tr("Start without them"), proposal),
                    regroupPreview);
    dialog->open();
}

void PlanCommands::save()
{
    if (group() == nullptr) {
        return;
    }
    session().client().request(api::RegroupStatusRequest{group()->id.text()}, this,
                               [this](const Outcome<api::GroupStatus>& live) {
                                   if (live.ok()) {
                                       (new PlanDialog(session(), planOf(live.value()), view()))->open();
                                   } else {
                                       showRefusal(tr("The plan was not saved"), live.error());
                                   }
                               });
}

Dialog* PlanCommands::remove() const
{
    ChangeDialog* dialog = changeDialog({tr("Delete a plan"), tr("A regroup that was started from it goes on."),
                                         tr("Delete plan"), Button::Kind::Destructive});
    QComboBox* choice = comboBox("plan");
    for (const Entry& plan : m_plans) {
        choice->addItem(plan.name);
    }
    addField(dialog->form(), tr("Plan"), choice);
    choice->setFocus();
    connect(choice, &QComboBox::currentIndexChanged, dialog, &ChangeDialog::revise);
    dialog->propose<api::PlanDelete>({[choice] { return api::PlanDelete{choice->currentText()}; }});
    return dialog;
}

} // namespace muster::ui
