#include "ui/dialogs/cut_off_view.h"

#include "api/requests/group_requests.h"
#include "model/name_order.h"
#include "ui/dialogs/dialog.h"
#include "ui/dialogs/picker.h"
#include "ui/theme/wording.h"

namespace muster::ui {

CutOffView::CutOffView(Session& session, const GroupId& group)
    : Notice(session.theme(), "cutOff"), m_session(session), m_refresher(session.client(), [this, group] {
          m_refresher.request(api::GroupStatusRequest{group.text()}, [this](const Outcome<api::GroupStatus>& reply) {
              // The dialog's preview fails for the same reason, and says it.
              if (reply.ok()) {
                  m_status = reply.value();
                  showNames();
              }
          });
      })
{
    connect(&session.client(), &api::Client::changed, &m_refresher, &Refresher::refresh);
    m_refresher.refresh();
}

void CutOffView::addTo(Dialog& dialog)
{
    const int beforeTheStretch = dialog.form()->count() - 1;
    dialog.form()->insertWidget(beforeTheStretch, this);
}

void CutOffView::follow(const Picker& picker)
{
    const auto readTicks = [this, &picker] {
        const QStringList ticked = picker.users() + picker.groups();
        QSet<QString> groupNames;
        for (const QString& id : picker.groups()) {
            if (const api::GroupSummary* group = m_session.group(GroupId::stored(id))) {
                groupNames.insert(group->name);
            }
        }
        setRule([ids = QSet<QString>(ticked.begin(), ticked.end()), groupNames](const api::MemberStatus& member) {
            const auto leaves = [&](const QString& name) { return groupNames.contains(name); };
            return member.through.isEmpty() || !member.partner.isEmpty() ? ids.contains(member.id.text())
                                                                         : std::ranges::all_of(member.through, leaves);
        });
    };
    connect(&picker, &Picker::changed, this, readTicks);
    readTicks();
}

void CutOffView::setRule(const Rule& isCutOff)
{
    m_isCutOff = isCutOff;
    showNames();
}

void CutOffView::showNames()
{
    constexpr qsizetype mostNamed = 12;
    QStringList names;
    for (const api::MemberStatus& member : std::as_const(m_status.members)) {
        if (!member.lockedOut && (!m_isCutOff || m_isCutOff(member))) {
            names.append(member.name);
        }
    }
    if (names.isEmpty()) {
        clear();
        return;
    }
    std::partial_sort(names.begin(), names.begin() + std::min(mostNamed, names.size()), names.end(), comesBefore);
    say(Token::Danger, tr("%n member(s) will be cut off from %1: %2.", nullptr, static_cast<int>(names.size()))
                           .arg(m_status.name, Wording::list(names, mostNamed)));
}

} // namespace muster::ui
