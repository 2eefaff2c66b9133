#include "ui/members/exposure_dialog.h"

namespace muster::ui {

ExposureDialog::ExposureDialog(Session& session, const api::UserSummary& user, QWidget* parent)
    : Dialog(session.theme(), {}, parent),
      m_user(user.id),
      m_exposure(new ExposureTable(session.theme())),
      m_refresher(session.client(), [this] { ask(); })
{
    form()->addWidget(m_exposure, 1);
    resize(widthInLines(46), widthInLines(26));
    conclude(tr("Exposure of %1").arg(user.name),
             tr("The keys that would have to be replaced if its radio were lost."));
    connect(&session.client(), &api::Client::changed, &m_refresher, &Refresher::refresh);
    m_refresher.refresh();
}

void ExposureDialog::ask()
{
    m_refresher.request(api::UserExposure{m_user.text()}, [this](const Outcome<api::ExposureView>& reply) {
        m_exposure->showExposure(reply.ok() ? &reply.value() : nullptr);
        if (reply.ok()) {
            refusal()->clear();
        } else {
            refuse(reply.error());
        }
    });
}

} // namespace muster::ui
