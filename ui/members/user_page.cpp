#include "ui/members/user_page.h"

#include "api/requests/report_requests.h"
#include "ui/audit/audit_model.h"
#include "ui/members/exposure_views.h"
#include "ui/members/user_rows.h"
#include "ui/widgets/button.h"
#include "ui/widgets/form.h"
#include "ui/widgets/notice.h"
#include "ui/widgets/view_chips.h"

namespace muster::ui {

UserPage::UserPage(Session& session, const Actions& actions)
    : m_session(session),
      m_detailsRefresher(session.client(), [this] { askDetails(); }),
      m_exposureRefresher(session.client(), [this] { askExposure(); }),
      m_historyRefresher(session.client(), [this] { askHistory(); }),
      m_lockOutsRefresher(session.client(), [this] { askLockOuts(); }),
      m_keysRefresher(session.client(), [this] { askKeys(); }),
      m_title(new Label({}, Face::Title, Token::Text, Label::Fit::Elide)),
      m_subtitle(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_notice(new Notice(session.theme(), "userNotice")),
      m_refusals(new Notice(session.theme(), "userRefusals")),
      m_lostRadio(new Button(actions.lostRadio, Button::Kind::Danger)),
      m_reinstate(new Button(actions.reinstate, Button::Kind::Primary)),
      m_lockOutRecord(new Button(actions.reportLockOut, Button::Kind::Link)),
      m_keys(new CellModel(
          {tr("Current key of"), tr("Key ID"), tr("Key state"), tr("Affiliated"), tr("Since"), tr("Why")}, this)),
      m_radios(new CellModel({tr("Radio"), tr("Link"), tr("Got as far as")}, this)),
      m_sent(new CellModel({tr("Given (UTC)"), tr("Key of"), tr("Key ID"), tr("The key is"), tr("Sent to"),
                            tr("Last known"), tr("Confirmed"), tr("Dropped")},
                           this)),
      m_history(new AuditModel(this)),
      m_historyExtent(new Label({}, Face::Small, Token::Muted)),
      m_keysExtent(new Label({}, Face::Small, Token::Muted)),
      m_olderKeys(new Button("olderKeys", tr("Older keys"), Button::Kind::Link)),
      m_views(new ViewChips(this)),
      m_filter(filterBox("historyFilter", tr("Filter the history"))),
      m_exposure(new ExposureTable(session.theme()))
{
    QVBoxLayout* layout = column(this, 12, {24, 16, 24, 12});
    layout->addLayout(makeHeader(actions));
    layout->addWidget(m_notice);
    layout->addWidget(m_refusals);
    layout->addLayout(makePresent(), 2);
    layout->addLayout(makePast(actions), 3);
    for (const Refresher* refresher : refreshers()) {
        connect(&session.client(), &api::Client::changed, refresher, &Refresher::refresh);
    }
}

QLayout* UserPage::makeHeader(const Actions& actions)
{
    m_title->setObjectName("userTitle");
    m_subtitle->setObjectName("userSubtitle");
    QVBoxLayout* names = column(nullptr, 0);
    names->addWidget(m_title);
    names->addWidget(m_subtitle);
    QHBoxLayout* header = row(nullptr, 8);
    header->addWidget(new Button(actions.back));
    header->addSpacing(8);
    header->addLayout(names, 1);
    for (QAction* action : {actions.sendAgain, actions.changeUser, actions.enrol, actions.userPassword}) {
        header->addWidget(new Button(action));
    }
    header->addWidget(m_lostRadio);
    header->addWidget(m_reinstate);
    return header;
}

Table* UserPage::makeTable(KeyedModel* model, const QString& name, const QString& accessibleName,
                           const QList<int>& shares, const QString& emptyText) const
{
    auto* table = new Table(m_session.theme(), model, name, accessibleName);
    table->setShares(shares);
    table->setEmptyText(emptyText);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    return table;
}

void UserPage::openKeysFrom(Table* table, int column)
{
    table->setAccessibleDescription(tr("Enter opens the key's page."));
    connect(table, &Table::activated, this, [this, column](const QModelIndex& index) {
        const QString id = index.siblingAtColumn(column).data().toString();
        bool isKeyId = false;
        id.toUInt(&isKeyId, 16);
        if (isKeyId) {
            emit m_session.keyWanted(id);
        }
    });
}

QLayout* UserPage::makePresent()
{
    Table* keys = makeTable(m_keys, "heldKeys", tr("The member's keys"), {24, 12, 17, 11, 12, 24},
                            tr("It is in no group. Choose Add to group in the Member menu."));
    openKeysFrom(keys, 1);
    setFocusProxy(keys);
    QHBoxLayout* present = row(nullptr, 24);
    present->addWidget(keys, 2);
    present->addWidget(makeTable(m_radios, "heldRadios", tr("The member's radios"), {27, 39, 34},
                                 tr("It has no radio. Enrol one, or sign in on a handset.")),
                       1);
    return present;
}

QLayout* UserPage::makePast(const Actions& actions)
{
    Table* history = makeTable(m_history, "history", tr("The audit rows about the member"), {0, 13, 9, 12, 14, 52},
                               tr("No row of the audit log matches."));
    Table* sent = makeTable(m_sent, "sentKeys", tr("The keys on record as sent to the member"),
                            {14, 20, 8, 10, 9, 11, 14, 14}, tr("No key is on record as given to this member."));
    openKeysFrom(sent, 2);
    m_exposure->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);

    m_historyChip = m_views->add("historyChip", tr("History"), history);
    connect(m_views->add("sentChip", tr("Keys on record"), sent), &Button::toggled, this,
            [this] { showKeysBefore(0); });
    m_views->add("exposureChip", tr("Exposure"), m_exposure);
    QBoxLayout* choices = m_views->bar();
    m_olderKeys->hide();
    connect(m_olderKeys, &Button::clicked, this, [this] { showKeysBefore(m_held.next); });
    m_filter->setFixedWidth(13 * fontMetrics().height());
    choices->addStretch();
    choices->addWidget(m_historyExtent);
    choices->addWidget(m_keysExtent);
    choices->addWidget(m_olderKeys);
    choices->addWidget(m_lockOutRecord);
    choices->addWidget(new Button(actions.showHistory, Button::Kind::Link));
    choices->addWidget(m_filter);
    connect(m_filter, &QLineEdit::textChanged, this, [this](const QString& text) {
        m_history->setFilter(text);
        m_historyChip->setChecked(true);
    });
    return m_views->layout();
}

void UserPage::setUser(const UserId& id)
{
    if (std::exchange(m_id, id) == id) {
        return;
    }
    const api::UserSummary* known = m_session.user(id.text());
    showDetails({known != nullptr ? *known : api::UserSummary{.id = id, .name = id.text()}});
    m_isDeleted = false;
    m_lockOutRecord->hide();
    m_filter->clear();
    m_history->setRecords({});
    showKeysBefore(0);
    m_exposure->showExposure(nullptr);
    for (Refresher* refresher : refreshers()) {
        refresher->restart();
    }
    emit subjectChanged();
}

Subject UserPage::subject() const
{
    return m_isDeleted ? Subject() : Subject{.users = {m_id.text()}};
}

void UserPage::focusFilter()
{
    m_filter->setFocus();
    m_filter->selectAll();
}

void UserPage::showEvent(QShowEvent* /*event*/)
{
    chainInReadingOrder(this);
    for (Refresher* refresher : refreshers()) {
        refresher->refresh();
    }
}

void UserPage::askDetails()
{
    if (!isWanted()) {
        return;
    }
    m_detailsRefresher.request(api::UserShow{m_id.text()}, [this](const Outcome<api::UserDetails>& reply) {
        const bool isDeleted = !reply.ok() && reply.error().code() == ErrorCode::NotFound;
        if (std::exchange(m_isDeleted, isDeleted) != isDeleted) {
            emit subjectChanged();
        }
        if (reply.ok()) {
            showDetails(reply.value());
        } else if (isDeleted) {
            showDetails({{.id = m_id, .name = m_title->text()}});
            m_exposure->showExposure(nullptr);
            m_notice->say(Token::Warning, tr("This member has been deleted. Only its history remains."));
        }
    });
}

void UserPage::askExposure()
{
    if (isWanted()) {
        m_exposureRefresher.request(api::UserExposure{m_id.text()}, [this](const Outcome<api::ExposureView>& reply) {
            if (reply.ok()) {
                m_exposure->showExposure(&reply.value());
            }
        });
    }
}

void UserPage::askHistory()
{
    static constexpr int mostRows = 200;
    if (!isWanted()) {
        return;
    }
    const api::AuditList request{.limit = mostRows, .user = m_id.text(), .abridged = true};
    m_historyRefresher.request(request, [this](const Outcome<QList<api::AuditRow>>& reply) {
        if (reply.ok()) {
            const QList<api::AuditRow>& rows = reply.value();
            m_history->setRecords({rows.rbegin(), rows.rend()});
            m_historyExtent->setText(rows.size() < mostRows
                                         ? QString()
                                         : tr("The history has only the newest %n row(s).", nullptr, mostRows));
        }
    });
}

void UserPage::showKeysBefore(qint64 before)
{
    m_keysBefore = before;
    showKeys({});
    m_keysRefresher.restart();
}

void UserPage::askKeys()
{
    if (isWanted() && m_views->isChosen("sentChip")) {
        m_keysRefresher.request(api::KeyHeld{m_id.text(), m_keysBefore}, [this](const Outcome<api::HeldKeys>& reply) {
            if (reply.ok() && reply.value().keys.isEmpty() && reply.value().next != 0) {
                showKeysBefore(reply.value().next);
            } else if (reply.ok()) {
                showKeys(reply.value());
            }
        });
    }
}

void UserPage::showKeys(const api::HeldKeys& held)
{
    m_held = held;
    m_sent->setRecords(UserRows::held(m_radiosShown, held.keys));
    m_olderKeys->setVisible(held.next != 0);
    m_keysExtent->setText(held.onRecordSince && held.next == 0
                              ? tr("Keys out of use by %1 are not on record.")
                                    .arg(Wording::dateAndTime(*held.onRecordSince).section(u' ', 0, 0))
                              : QString());
}

QList<Refresher*> UserPage::refreshers()
{
    return {&m_detailsRefresher, &m_exposureRefresher, &m_historyRefresher, &m_lockOutsRefresher, &m_keysRefresher};
}

void UserPage::askLockOuts()
{
    if (isWanted()) {
        m_lockOutsRefresher.request(
            api::ReportLockOuts{m_id.text()}, [this](const Outcome<QList<api::LockOutSummary>>& reply) {
                m_lockOutRecord->setVisible(!m_isDeleted && reply.ok() && !reply.value().isEmpty());
            });
    }
}

void UserPage::showDetails(const api::UserDetails& user)
{
    const Instant now = m_session.clock().now();
    m_title->setText(user.name);
    m_subtitle->setText(
        tr("%1 · %2").arg(user.id.text(), tr("in %n group(s)", nullptr, static_cast<int>(user.groups.size()))));
    m_notice->say(Token::Danger, user.lockedOut ? tr("Locked out since %1. It is sent no key until it is reinstated.")
                                                      .arg(Wording::roughly(*user.lockedOut, now))
                                                : QString());
    m_refusals->say(Token::Warning, user.lockedOut ? QString() : UserRows::refusals(user, now));
    m_lostRadio->setVisible(!user.lockedOut);
    m_reinstate->setVisible(user.lockedOut.has_value());
    m_keys->setRecords(UserRows::keys(user, now));
    m_radios->setRecords(UserRows::radios(user, now));
    m_radiosShown = user.radios;
    m_sent->setRecords(UserRows::held(m_radiosShown, m_held.keys));
}

} // namespace muster::ui
