#pragma once

#include "api/requests/key_requests.h"
#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/session.h"
#include "ui/tables/cell_model.h"
#include "ui/widgets/fact.h"

class QLineEdit;

namespace muster::ui {

class ConfirmationPlot;
class HolderModel;
class Notice;
class ViewChips;

/// All about one key: its facts, its timeline, how radios took it, who held it, and the other keys of its group.
class KeyPage : public Page {
    Q_OBJECT

public:
    KeyPage(Session& session, const Actions& actions);

    void setKey(const QString& id);
    void focusFilter() override;

protected:
    void hideEvent(QHideEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    QLayout* makeHeader(const Actions& actions);
    QWidget* makeFacts();
    QLayout* makeTables();
    QLayout* makePlot();
    QWidget* makeOverview();
    QLayout* makeViews();
    void askDetails();
    void askSiblings();
    void askHolders();
    void showDetails(const api::KeyDetails& key);
    void showFacts(const api::KeyDetails& key, int radios);

    Session& m_session;
    QString m_id;
    std::optional<api::KeyDetails> m_key;
    Refresher m_detailsRefresher;
    Refresher m_siblingsRefresher;
    Refresher m_holdersRefresher;
    Label* m_title;
    Label* m_subtitle;
    QAction* m_toGroup = nullptr;
    Notice* m_notice;
    QWidget* m_body;
    Fact m_state;
    Fact m_holders;
    Fact m_checkValue;
    Fact m_exports;
    CellModel* m_timeline;
    CellModel* m_siblings;
    HolderModel* m_holderRows;
    QLineEdit* m_filter;
    ViewChips* m_views;
    ConfirmationPlot* m_plot;
    Label* m_plotInWords;
};

} // namespace muster::ui
