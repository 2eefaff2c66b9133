#include "ui/audit/audit_page.h"

#include "ui/audit/typed_time.h"
#include "ui/tables/table.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

#include <QAction>
#include <QCompleter>
#include <QStringListModel>

namespace muster::ui {
namespace {

void completeFrom(QLineEdit* field, const QStringList& names)
{
    if (field->completer() == nullptr) {
        auto* completer = new QCompleter(QStringList(), field);
        completer->setCaseSensitivity(Qt::CaseInsensitive);
        completer->setCompletionMode(QCompleter::InlineCompletion);
        field->setCompleter(completer);
    }
    static_cast<QStringListModel*>(field->completer()->model())->setStringList(names);
}

} // namespace

AuditFilters::AuditFilters(const Session& session, QAction* clear) : m_session(session), m_clear(clear)
{
    QHBoxLayout* layout = row(this, 8);
    m_from = addFilter(layout, "auditFrom", tr("From (UTC)"), tr("Such as 14:05 or 2030-01-31"));
    m_until = addFilter(layout, "auditUntil", tr("Until (UTC)"), tr("Now"));
    m_operator = addFilter(layout, "auditOperator", tr("Operator"), tr("Anybody"));
    m_group = addFilter(layout, "auditGroup", tr("Group or regroup"), tr("Name or ID, then Enter"));
    m_user = addFilter(layout, "auditUser", tr("Member"), tr("Name or ID, then Enter"));
    auto* button = new Button(clear);
    layout->addWidget(button, 0, Qt::AlignBottom);
    setTabOrder(m_user, button);
    connect(clear, &QAction::triggered, this, [this] {
        clearFields();
        m_from->setFocus();
        apply();
    });
}

QLineEdit* AuditFilters::addFilter(QBoxLayout* to, const QString& name, const QString& caption,
                                   const QString& placeholder)
{
    QLineEdit* field = lineEdit(name, placeholder);
    QVBoxLayout* cell = column(nullptr, 0);
    to->addLayout(cell, 1);
    addField(cell, caption, field);
    m_fields.append(field);
    m_applied.insert(field, {});
    connect(field, &QLineEdit::editingFinished, this, &AuditFilters::apply);
    return field;
}

void AuditFilters::showEvent(QShowEvent* /*event*/)
{
    QStringList groups;
    groups.reserve(m_session.groups().size());
    for (const api::GroupSummary& group : m_session.groups()) {
        groups.append(group.name);
    }
    // A name comes before those that start with it, so that typing it in full completes to nothing longer.
    groups.sort(Qt::CaseInsensitive);
    completeFrom(m_group, groups);
    QStringList users;
    users.reserve(m_session.users().size());
    for (const api::UserSummary& user : m_session.users()) {
        users.append(user.name);
    }
    completeFrom(m_user, users);
}

void AuditFilters::clearFields()
{
    for (QLineEdit* field : std::as_const(m_fields)) {
        field->clear();
    }
}

void AuditFilters::chooseUser(const UserId& id)
{
    clearFields();
    m_user->setText(id.text());
    apply();
}

void AuditFilters::apply()
{
    for (const QLineEdit* field : std::as_const(m_fields)) {
        m_applied.insert(field, field->text().trimmed());
    }
    m_appliedAt = m_session.clock().now();
    m_clear->setEnabled(isNarrowed());
    emit changed();
}

bool AuditFilters::isNarrowed() const
{
    return !std::ranges::all_of(m_applied, &QString::isEmpty);
}

api::AuditList AuditFilters::request(int limit) const
{
    api::AuditList list{.limit = limit,
                        .operatorName = m_applied[m_operator],
                        .group = m_applied[m_group],
                        .user = m_applied[m_user],
                        .abridged = true};
    if (!m_applied[m_from].isEmpty()) {
        list.from = TypedTime(m_applied[m_from], m_appliedAt).first;
    }
    if (!m_applied[m_until].isEmpty()) {
        list.until = TypedTime(m_applied[m_until], m_appliedAt).last;
    }
    if (list.from && list.until && *list.until < *list.from) {
        fail(ErrorCode::InvalidValue, tr("The period ends before it starts."), tr("Put the earlier time under From."));
    }
    return list;
}

AuditPage::AuditPage(Session& session, const Actions& actions)
    : m_session(session),
      m_rows(session.client(), [this] { askRows(); }),
      m_verification(session.client(), [this] { askVerdict(); }),
      m_subtitle(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_verdict(new Notice(session.theme(), "verdict")),
      m_filters(new AuditFilters(session, actions.clearFilters)),
      m_refusal(new Notice(session.theme(), "auditRefusal")),
      m_filter(filterBox("auditFilter", tr("Find words in these rows"))),
      m_older(new Button("older", tr("Load older"))),
      m_model(new AuditModel(this))
{
    auto* table = new Table(session.theme(), m_model, "audit", tr("Audit log"));
    table->setShares({5, 13, 8, 11, 15, 48});
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setEmptyText(tr("No entry matches. Widen the filters, or clear them."));
    m_subtitle->setObjectName("auditExtent");
    m_filter->setFixedWidth(19 * fontMetrics().height());
    m_older->hide();

    QVBoxLayout* names = column(nullptr, 0);
    names->addWidget(new Label(tr("Audit log"), Face::Title));
    names->addWidget(m_subtitle);
    QHBoxLayout* header = row(nullptr, 8);
    header->addLayout(names, 1);
    header->addWidget(m_filter);
    header->addWidget(m_older);
    header->addWidget(new Button(actions.verifyAudit));
    header->addWidget(new Button(actions.reportAudit));
    QVBoxLayout* layout = column(this, 12, {24, 16, 24, 12});
    layout->addLayout(header);
    layout->addWidget(m_verdict);
    layout->addWidget(m_filters);
    layout->addWidget(m_refusal);
    layout->addWidget(table, 1);
    auto* whole = new Notice(session.theme(), "auditDetail");
    layout->addWidget(whole);
    setFocusProxy(table);

    connect(table, &Table::selectionTouched, this, [this, table, whole] {
        const api::AuditRow* entry = m_model->find(table->selectedKeys().value(0));
        QString text = entry != nullptr ? entry->detailWithIds() : QString();
        if (entry != nullptr && !entry->workstation.isEmpty()) {
            text += u'\n' + tr("By %1, at %2.").arg(entry->operatorName, entry->workstation);
        }
        whole->say(Token::Muted, text);
    });
    connect(m_filter, &QLineEdit::textChanged, m_model, &AuditModel::setFilter);
    connect(m_filters, &AuditFilters::changed, this, [this] {
        m_limit = rowsAtOnce;
        m_rows.restart();
    });
    connect(m_older, &Button::clicked, this, [this] {
        m_limit += rowsAtOnce;
        m_rows.restart();
    });
    connect(&session.client(), &api::Client::changed, &m_rows, &Refresher::refresh);
}

void AuditPage::focusFilter()
{
    m_filter->setFocus();
    m_filter->selectAll();
}

api::AuditSelection AuditPage::selection() const
{
    const api::AuditList list = m_filters->request(0);
    return {list.from, list.until, list.operatorName, list.group, list.user, m_filter->text().trimmed()};
}

void AuditPage::verify()
{
    m_verdict->say(Token::Muted, tr("Checking the chain…"));
    m_verification.refresh();
}

// Verifying a long audit chain keeps the site busy, so the page does it unasked only when first shown.
void AuditPage::showEvent(QShowEvent* /*event*/)
{
    m_rows.restart();
    if (m_verdict->text().isEmpty()) {
        verify();
    }
}

void AuditPage::askRows()
{
    if (!isVisible()) {
        return;
    }
    const Outcome<api::AuditList> request = attempt([this] { return m_filters->request(m_limit); });
    if (!request.ok()) {
        refuse(request.error());
        return;
    }
    m_rows.request(request.value(), [this](const Outcome<QList<api::AuditRow>>& reply) {
        if (reply.ok()) {
            showRows(reply.value());
        } else if (!m_session.staleSince()) {
            refuse(reply.error());
        }
    });
}

void AuditPage::showRows(const QList<api::AuditRow>& rows)
{
    const bool hasOlder = rows.size() == m_limit && rows.first().number > 1;
    m_refusal->clear();
    m_model->setRecords({rows.rbegin(), rows.rend()});
    m_older->setVisible(hasOlder);
    const int count = static_cast<int>(rows.size());
    if (m_filters->isNarrowed()) {
        m_subtitle->setText(hasOlder ? tr("The newest %n matching row(s)", nullptr, count)
                                     : tr("%n matching row(s) in the whole log, newest first", nullptr, count));
    } else {
        m_subtitle->setText(hasOlder ? tr("The newest %n row(s)", nullptr, count)
                                     : tr("Every change to this site, newest first"));
    }
}

// Rows that earlier filters selected would look like the result of the new filters.
void AuditPage::refuse(const Error& error)
{
    m_refusal->refuse(error);
    m_model->setRecords({});
    m_older->hide();
    m_subtitle->setText(tr("Not searched"));
}

void AuditPage::askVerdict()
{
    m_verification.request(api::AuditVerify{}, [this](const Outcome<api::AuditVerdict>& reply) {
        if (!reply.ok()) {
            m_verdict->refuse(reply.error());
        } else if (!reply.value().intact) {
            m_verdict->say(Token::Danger, tr("The chain is broken. %1").arg(reply.value().problem));
        } else {
            m_verdict->say(Token::Good,
                           tr("The chain is intact: at %1 it had %n row(s), none changed, missing or moved.", nullptr,
                              static_cast<int>(reply.value().rows))
                               .arg(Wording::timeOfDay(m_session.clock().now())));
        }
    });
}

} // namespace muster::ui
