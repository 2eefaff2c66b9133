#include "ui/network/network_page.h"

#include "ui/widgets/button.h"

namespace muster::ui {

void NetworkPage::List::show(const QList<CellRow>& rows) const
{
    model->setRecords(rows);
    if (chosen().isEmpty() && !rows.isEmpty()) {
        table->selectKey(rows.first().key);
    }
}

NetworkPage::NetworkPage(Session& session, const QString& title, const QList<QAction*>& actions)
    : m_session(session),
      m_subtitle(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_body(column(this, 12, {24, 16, 24, 12}))
{
    m_subtitle->setObjectName("networkSubtitle");
    QHBoxLayout* top = row(nullptr, 8);
    top->addWidget(new Label(title, Face::Title, Token::Text, Label::Fit::Elide), 1);
    for (QAction* action : actions) {
        top->addWidget(new Button(action, action == actions.last() ? Button::Kind::Danger : Button::Kind::Plain));
    }
    QVBoxLayout* header = column(nullptr, 2);
    header->addLayout(top);
    header->addWidget(m_subtitle);
    m_body->addLayout(header);
}

NetworkPage::List NetworkPage::addList(QBoxLayout* to, const QString& name, const QString& title,
                                       const QStringList& headings, const QList<int>& shares, const QString& emptyText)
{
    auto* model = new CellModel(headings, this);
    auto* table = new Table(m_session.theme(), model, name, title);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setShares(shares);
    table->setEmptyText(emptyText);
    to->addWidget(table, 1);
    connect(table, &Table::selectionTouched, this, &Page::subjectChanged);
    if (focusProxy() == nullptr) {
        setFocusProxy(table);
    }
    return {model, table};
}

void NetworkPage::follow(Refresher& refresher)
{
    m_refreshers.append(&refresher);
    const auto refreshIfInView = [this, &refresher] {
        if (isVisible()) {
            refresher.refresh();
        }
    };
    connect(&m_session.client(), &api::Client::changed, &refresher, refreshIfInView);
    connect(&m_session, &Session::staleChanged, &refresher, refreshIfInView);
}

void NetworkPage::showEvent(QShowEvent* event)
{
    Page::showEvent(event);
    std::ranges::for_each(m_refreshers, &Refresher::refresh);
}

} // namespace muster::ui
