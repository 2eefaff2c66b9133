#include "ui/start/setup_flow.h"

#include "api/requests/roster_requests.h"
#include "ui/groups/group_dialogs.h"
#include "ui/import/roster_input.h"
#include "ui/members/user_dialogs.h"

#include <QDir>

namespace muster::ui {
namespace {

class RosterStep : public ChangeDialog {
public:
    RosterStep(Session& session, QWidget* parent)
        : ChangeDialog(session,
                       {SetupFlow::tr("Who is on the site?"),
                        SetupFlow::tr("%1 is created and serving. Give it your roster of members and their groups.")
                            .arg(session.site().domain),
                        SetupFlow::tr("Import")},
                       parent)
    {
        auto* input = new RosterInput(session.theme());
        input->setDomain(session.site().domain);
        form()->addWidget(input, 10);
        resize(widthInLines(50), widthInLines(32));
        input->setFocus();
        connect(input, &RosterInput::changed, this, &ChangeDialog::revise);
        // Every group is new and gets a first key, so the summary leaves keys out.
        report()->leaveOutKeys();
        stopFollowingSite();
        const auto request = [input] {
            const Roster* roster = input->roster();
            return roster != nullptr ? std::optional(api::importOf(*roster, input->source())) : std::nullopt;
        };
        propose<api::RosterImport>(
            {request, SetupFlow::tr("Nothing yet. You can also skip this, and add members later.")});
    }
};

} // namespace

SetupFlow::SetupFlow(Session& session, QWidget* view) : QObject(view), m_session(session), m_view(view)
{
    connect(&session, &Session::boardChanged, this, &SetupFlow::askForRoster, Qt::SingleShotConnection);
}

void SetupFlow::askForRoster()
{
    present(new RosterStep(m_session, m_view), SetupStep::Roster, &SetupFlow::proposeEveryone);
}

void SetupFlow::proposeEveryone()
{
    const bool hasMembers = !m_skipped.contains(SetupStep::Roster);
    present(new EveryoneDialog(m_session, m_view), SetupStep::Everyone,
            hasMembers ? &SetupFlow::offerEnrolment : nullptr);
}

void SetupFlow::offerEnrolment()
{
    auto* dialog = new EnrolDialog(m_session, {.all = true}, m_view);
    dialog->proposeFolder(QDir::home().filePath(m_session.site().domain + "-enrolment"));
    present(dialog, SetupStep::Enrolment, nullptr);
}

void SetupFlow::present(ChangeDialog* dialog, SetupStep step, void (SetupFlow::*next)())
{
    dialog->form()->insertWidget(0, new StepTrail(m_session.theme(), step, m_skipped));
    dialog->setMinimumWidth(42 * dialog->fontMetrics().height());
    dialog->reword({.decline = tr("Finish later")});
    if (next != nullptr) {
        auto* skip = new Button("skip", tr("Skip"));
        dialog->addButton(skip);
        connect(skip, &Button::clicked, dialog, [this, dialog, step] {
            m_skipped.append(step);
            dialog->accept();
        });
        connect(dialog, &Dialog::accepted, this, next);
    }
    dialog->open();
}

} // namespace muster::ui
