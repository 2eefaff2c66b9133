#pragma once

#include "api/requests/interworking_requests.h"
#include "ui/network/network_page.h"
#include "ui/widgets/notice.h"

namespace muster::ui {

/// The interworking function, and which client has which InterKMRec.
class InterworkingPage : public NetworkPage {
    Q_OBJECT

public:
    InterworkingPage(Session& session, const Actions& actions);

    /// Empty if there is none, and until the page has been shown.
    const QString& iwf() const { return m_iwf; }
    /// The MC ID and the secondary ID of the selected record; empty for none.
    QStringList chosenRecord() const { return m_records.chosen().split(u' ', Qt::SkipEmptyParts); }

private:
    void showView(const api::InterworkingView& view);

    Refresher m_refresher;
    Notice* m_shortage;
    List m_records;
    QString m_iwf;
};

} // namespace muster::ui
