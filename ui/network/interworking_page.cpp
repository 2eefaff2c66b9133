#include "ui/network/interworking_page.h"

#include "ui/tables/member_model.h"
#include "ui/theme/wording.h"

namespace muster::ui {

InterworkingPage::InterworkingPage(Session& session, const Actions& actions)
    : NetworkPage(
          session, tr("Interworking"),
          {actions.setIwf, actions.removeIwf, actions.loadRecords, actions.releaseRecord, actions.deleteRecord}),
      m_refresher(session.client(),
                  [this] {
                      m_refresher.request(api::InterworkingList{}, [this](const Outcome<api::InterworkingView>& reply) {
                          if (reply.ok()) {
                              showView(reply.value());
                          }
                      });
                  }),
      m_shortage(new Notice(session.theme(), "shortage"))
{
    body()->addWidget(m_shortage);
    m_records =
        addList(body(), "interKmRecs", tr("InterKMRecs"),
                {tr("Member"), tr("Primary ID"), tr("Secondary ID"), tr("Client"), tr("State"), tr("Since"), tr("Why")},
                {14, 11, 11, 20, 10, 8, 26},
                tr("No records. Load those that an older radio system has issued for a member, and each of the "
                   "member's radios is given its own."));
    follow(m_refresher);
}

void InterworkingPage::showView(const api::InterworkingView& view)
{
    m_iwf = view.iwf;
    setSubtitle(view.iwf.isEmpty()  ? tr("No interworking function is set up, so no InterSD message can pass.")
                : view.iwfConnected ? tr("The interworking function %1 is connected.").arg(view.iwf)
                                    : tr("The interworking function %1 is not connected.").arg(view.iwf));
    QList<CellRow> rows;
    QStringList lacking;
    for (const api::InterworkingUser& user : view.users) {
        if (user.shortBy > 0) {
            lacking.append(user.name);
        }
        for (const api::InterKmRecView& record : user.records) {
            rows.append(
                {user.id.text() + u' ' + record.secondaryId,
                 {{user.name, Face::Medium},
                  {record.primaryId, Face::Mono},
                  {record.secondaryId, Face::Mono},
                  {record.clientId, Face::Mono, Token::Muted},
                  stateCell(record.state),
                  {Wording::moment(record.since, session().clock().now()), Face::Mono, Token::Muted},
                  {Wording::phrase(Wording::reason(record.reasonCode, record.reason)), Face::Body, Token::Muted}}});
        }
    }
    m_shortage->say(Token::Warning,
                    lacking.isEmpty()
                        ? QString()
                        : tr("More clients than records, so some get none: %1.").arg(Wording::list(lacking)));
    m_records.show(rows);
    emit subjectChanged();
}

} // namespace muster::ui
