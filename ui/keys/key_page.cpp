#include "ui/keys/key_page.h"

#include "ui/keys/confirmation_plot.h"
#include "ui/keys/holder_model.h"
#include "ui/keys/key_rows.h"
#include "ui/tables/table.h"
#include "ui/theme/wording.h"
#include "ui/widgets/button.h"
#include "ui/widgets/form.h"
#include "ui/widgets/notice.h"
#include "ui/widgets/view_chips.h"

namespace muster::ui {

KeyPage::KeyPage(Session& session, const Actions& actions)
    : m_session(session),
      m_detailsRefresher(session.client(), [this] { askDetails(); }),
      m_siblingsRefresher(session.client(), [this] { askSiblings(); }),
      m_holdersRefresher(session.client(), [this] { askHolders(); }),
      m_title(new Label({}, Face::Title, Token::Text, Label::Fit::Elide)),
      m_subtitle(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_notice(new Notice(session.theme(), "keyNotice")),
      m_body(new QWidget),
      m_timeline(new CellModel({tr("Timeline"), tr("Time (UTC)"), tr("When")}, this)),
      m_siblings(new CellModel({tr("Other keys"), tr("Kind"), tr("State"), tr("Made")}, this)),
      m_holderRows(new HolderModel(this)),
      m_filter(filterBox("holderFilter", tr("Find a holder"))),
      m_views(new ViewChips(this)),
      m_plot(new ConfirmationPlot(session.theme())),
      m_plotInWords(new Label({}, Face::Body, Token::Muted, Label::Fit::Wrap))
{
    QVBoxLayout* body = column(m_body, 14);
    body->addWidget(makeFacts());
    body->addLayout(makeViews(), 1);
    QVBoxLayout* layout = column(this, 12, {24, 16, 24, 12});
    layout->addLayout(makeHeader(actions));
    layout->addWidget(m_notice);
    layout->addWidget(m_body, 1);
    layout->addStretch();
    chainInReadingOrder(this);
    setFocusPolicy(Qt::ClickFocus);

    connect(&session.client(), &api::Client::changed, &m_detailsRefresher, &Refresher::refresh);
    connect(&session, &Session::boardChanged, &m_detailsRefresher, &Refresher::refresh);
    connect(&session, &Session::ticked, this, [this] {
        if (m_key && isVisible()) {
            m_timeline->setRecords(KeyRows::timeline(*m_key, m_session.clock().now()));
        }
    });
}

QLayout* KeyPage::makeHeader(const Actions& actions)
{
    m_title->setObjectName("keyTitle");
    m_subtitle->setObjectName("keySubtitle");
    m_toGroup = actions.showOnBoard;
    connect(m_toGroup, &QAction::triggered, this, [this] {
        if (m_key) {
            emit m_session.groupWanted(m_key->group.id);
        }
    });
    QVBoxLayout* names = column(nullptr, 0);
    names->addWidget(m_title);
    names->addWidget(m_subtitle);
    QHBoxLayout* header = row(nullptr, 16);
    header->addWidget(new Button(actions.back));
    header->addLayout(names, 1);
    header->addWidget(new Button(m_toGroup));
    return header;
}

QWidget* KeyPage::makeFacts()
{
    QFrame* facts = card();
    QHBoxLayout* cells = row(facts, 0);
    m_state = Fact(cells, "keyState", 3);
    m_holders = Fact(cells, "keyHolders", 4);
    m_checkValue = Fact(cells, "keyCheck", 3);
    m_exports = Fact(cells, "keyExports", 3);
    return facts;
}

QLayout* KeyPage::makeViews()
{
    auto* holders = new Table(m_session.theme(), m_holderRows, "holders", tr("Everybody who was given the key"));
    holders->setShares({27, 13, 16, 16, 16, 12});
    holders->setSelectionMode(QAbstractItemView::SingleSelection);
    holders->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    holders->setEmptyText(tr("No holder matches."));
    m_views->add("overviewChip", tr("Timeline"), makeOverview());
    Button* holdersChip = m_views->add("holdersChip", tr("Holders"), holders);
    m_filter->setFixedWidth(13 * fontMetrics().height());
    m_views->bar()->addStretch();
    m_views->bar()->addWidget(m_filter);
    connect(holdersChip, &Button::toggled, &m_holdersRefresher, &Refresher::refresh);
    connect(m_filter, &QLineEdit::textEdited, this, [this, holdersChip](const QString& text) {
        m_holderRows->setFilter(text);
        holdersChip->setChecked(true);
    });
    return m_views->layout();
}

QWidget* KeyPage::makeOverview()
{
    auto* overview = new QWidget;
    QHBoxLayout* columns = row(overview, 28);
    columns->addLayout(makeTables(), 2);
    columns->addLayout(makePlot(), 3);
    return overview;
}

QLayout* KeyPage::makeTables()
{
    auto* timeline = new Table(m_session.theme(), m_timeline, "timeline", tr("The key's timeline"));
    timeline->setShares({32, 37, 31});
    timeline->setSelectionMode(QAbstractItemView::NoSelection);
    auto* siblings = new Table(m_session.theme(), m_siblings, "otherKeys", tr("The other keys of its group"));
    siblings->setShares({21, 25, 27, 27});
    siblings->setSelectionMode(QAbstractItemView::SingleSelection);
    siblings->setEmptyText(tr("No other key is on record. Rotating makes the next."));
    connect(siblings, &Table::activated, this,
            [this](const QModelIndex& index) { setKey(m_siblings->keyAt(index.row()).section(u' ', 0, 0)); });
    QVBoxLayout* tables = column(nullptr, 8);
    for (Table* table : {timeline, siblings}) {
        table->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
        tables->addWidget(table, 1);
    }
    return tables;
}

QLayout* KeyPage::makePlot()
{
    m_plotInWords->setObjectName("confirmations");
    QVBoxLayout* plot = column(nullptr, 6, {0, 6, 0, 0});
    plot->addWidget(new Label(tr("How confirmations came in"), Face::Strong));
    plot->addWidget(m_plotInWords);
    plot->addWidget(m_plot, 1);
    return plot;
}

void KeyPage::setKey(const QString& id)
{
    m_id = id;
    m_key.reset();
    m_title->setText(tr("Key %1").arg(id));
    m_subtitle->clear();
    m_notice->clear();
    setFocus();
    m_body->hide();
    m_toGroup->setEnabled(false);
    m_siblings->setRecords({});
    m_holderRows->setRecords({});
    m_holderRows->setFilter({});
    m_filter->clear();
    m_siblingsRefresher.restart();
    m_holdersRefresher.restart();
    m_detailsRefresher.restart();
}

void KeyPage::focusFilter()
{
    m_filter->setFocus();
    m_filter->selectAll();
}

void KeyPage::hideEvent(QHideEvent* /*event*/)
{
    m_toGroup->setEnabled(false);
}

void KeyPage::showEvent(QShowEvent* /*event*/)
{
    m_detailsRefresher.refresh();
}

void KeyPage::askDetails()
{
    if (!isVisible() || m_id.isEmpty()) {
        return;
    }
    m_detailsRefresher.request(api::KeyShow{m_id}, [this](const Outcome<api::KeyDetails>& reply) {
        if (reply.ok()) {
            showDetails(reply.value());
            m_siblingsRefresher.refresh();
            m_holdersRefresher.refresh();
        } else if (!m_key || reply.error().code() == ErrorCode::NotFound) {
            m_notice->refuse(reply.error());
            m_body->hide();
        }
    });
}

void KeyPage::askSiblings()
{
    if (m_key) {
        m_siblingsRefresher.request(
            api::KeyList{m_key->group.id.text()}, [this](const Outcome<QList<api::KeyRecord>>& reply) {
                if (reply.ok()) {
                    m_siblings->setRecords(KeyRows::siblings(reply.value(), m_id, m_session.clock().now()));
                }
            });
    }
}

void KeyPage::askHolders()
{
    if (m_key && m_views->isChosen("holdersChip")) {
        m_holdersRefresher.request(api::KeyHolders{m_id}, [this](const Outcome<QList<api::KeyHolder>>& reply) {
            reply.ok() ? m_holderRows->setRecords(reply.value()) : m_notice->refuse(reply.error());
        });
    }
}

void KeyPage::showDetails(const api::KeyDetails& key)
{
    const int radios = std::accumulate(key.radios.counts.begin(), key.radios.counts.end(), 0);
    m_key = key;
    m_id = key.id;
    m_subtitle->setText(
        tr("%1 no. %2 of %3").arg(Wording::keyKind(key.kind), QString::number(key.ordinal), key.group.name));
    m_toGroup->setEnabled(isVisible() && m_session.group(key.group.id) != nullptr);
    m_notice->say(Token::Warning, key.hasGaps ? tr("Some or all of its holders are not on record: it was out of use "
                                                   "before the custody record began.")
                                              : QString());
    showFacts(key, radios);
    m_timeline->setRecords(KeyRows::timeline(key, m_session.clock().now()));
    m_plot->setCurve(key.confirmations, radios);
    m_plotInWords->setText(key.hasGaps ? tr("Not on record.") : m_plot->inWords());
    m_plot->setVisible(!key.hasGaps);
    m_body->show();
}

void KeyPage::showFacts(const api::KeyDetails& key, int radios)
{
    const Cell state = KeyRows::stateCell(key.state);
    const QMap<KeyState, QString> meanings{{KeyState::Scheduled, tr("Sent ahead of its use")},
                                           {KeyState::Active, tr("Radios talk with it")},
                                           {KeyState::Superseded, tr("Some radios may still have it")},
                                           {KeyState::Expired, tr("Radios have wiped it")},
                                           {KeyState::Revoked, tr("Radios are told to drop it")}};
    m_state.set(tr("State"), state.text, meanings[key.state], Face::Small, state.tone);

    QStringList others;
    // Members who were never sent the key are in none of its counts, so "6 of 6" alone would reassure wrongly.
    if (const api::GroupSummary* group = m_session.group(key.group.id);
        group != nullptr && group->key && group->key->id == key.id) {
        others.append(
            tr("Held by %1 of %n member(s)", nullptr, group->memberCount).arg(group->tally[HoldingState::Confirmed]));
    }
    for (const char* name : namesOf(HoldingState{})) {
        if (const auto each = named<HoldingState>(name); each != HoldingState::Confirmed && key.radios[each] > 0) {
            others.append(tr("%1 %2").arg(Wording::state(each)).arg(key.radios[each]));
        }
    }
    m_holders.set(tr("Confirmed, of the radios that were sent it"),
                  key.hasGaps ? tr("Not on record")
                              : tr("%1 of %2").arg(key.radios[HoldingState::Confirmed]).arg(radios),
                  others.join(tr(" · ")));
    m_checkValue.set(tr("Check value"), key.checkValue, tr("Compares keys without showing them"));
    m_exports.set(tr("Exported to a file"),
                  key.exports > 0 ? tr("For %n member(s)", nullptr, key.exports)
                  : key.hasGaps   ? tr("Not on record")
                                  : tr("Never"),
                  key.exports > 0 ? tr("They count as holding it") : QString());
}

} // namespace muster::ui
