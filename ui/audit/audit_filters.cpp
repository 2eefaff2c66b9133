#include "ui/audit/audit_filters.h"

#include "ui/theme/wording.h"
#include "ui/widgets/button.h"
#include "ui/widgets/form.h"

#include <QAction>
#include <QCompleter>
#include <QDateTime>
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
    api::AuditList list{
        .limit = limit, .operatorName = m_applied[m_operator], .group = m_applied[m_group], .user = m_applied[m_user]};
    if (!m_applied[m_from].isEmpty()) {
        list.from = spanOf(m_applied[m_from]).first;
    }
    if (!m_applied[m_until].isEmpty()) {
        list.until = spanOf(m_applied[m_until]).last;
    }
    if (list.from && list.until && *list.until < *list.from) {
        fail(ErrorCode::InvalidValue, tr("The period ends before it starts."), tr("Put the earlier time under From."));
    }
    return list;
}

AuditFilters::Span AuditFilters::spanOf(const QString& text) const
{
    using namespace std::chrono_literals;
    const QString today = Wording::dateAndTime(m_appliedAt).section(u' ', 0, 0);
    const QStringList parts = (text.contains(u'-') ? text : today + u' ' + text).split(u' ', Qt::SkipEmptyParts);
    const QDate day = QDate::fromString(parts.value(0), u"yyyy-M-d");
    const QString clock = parts.value(1, "0:00");
    const bool hasSeconds = clock.count(u':') == 2;
    const QTime time = QTime::fromString(clock, hasSeconds ? "H:mm:ss" : "H:mm");
    if (!day.isValid() || !time.isValid() || parts.size() > 2) {
        fail(ErrorCode::InvalidValue, tr("“%1” is not a time.").arg(text),
             tr("Write 14:05 for today, 2030-01-31 for a whole day, or 2030-01-31 14:05."));
    }
    const Instant first(std::chrono::days(QDate(1970, 1, 1).daysTo(day)) +
                        std::chrono::milliseconds(time.msecsSinceStartOfDay()));
    const std::chrono::seconds precision = hasSeconds ? 1s : 60s;
    return {first, first + (parts.size() == 1 ? std::chrono::seconds(24h) : precision) - 1ms};
}

} // namespace muster::ui
