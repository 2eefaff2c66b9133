#include "ui/members/user_model.h"

#include "model/name_order.h"

namespace muster::ui {

UserModel::UserModel(QObject* parent) : KeyedModel({tr("Member"), tr("MC ID"), tr("Groups"), tr("Radio")}, parent) {}

void UserModel::setUsers(const QList<api::UserSummary>& users)
{
    m_question.users = users;
    rearrange();
}

void UserModel::setFilter(const QString& text)
{
    m_question.filter = text.trimmed();
    rearrange();
}

void UserModel::setGroupFilter(const QString& name)
{
    if (std::exchange(m_question.group, name) != name) {
        rearrange();
    }
}

void UserModel::setOnly(const std::optional<QSet<QString>>& ids)
{
    m_question.only = ids;
    rearrange();
}

void UserModel::sort(int column, Qt::SortOrder order)
{
    m_question.column = column;
    m_question.order = order;
    rearrange();
}

void UserModel::rearrange()
{
    m_sorter.clear();
    m_sorter.start([this, question = m_question] {
        m_mailbox.post([this, rows = rowsFor(question)] {
            m_rows = rows;
            arrange(m_rows.keys);
        });
    });
}

bool UserModel::Question::admits(const api::UserSummary& user) const
{
    const auto matches = [this](const QString& text) { return text.contains(filter, Qt::CaseInsensitive); };
    return (group.isEmpty() || user.groups.contains(group)) && (!only || only->contains(user.id.text())) &&
           (matches(user.name) || matches(user.id.text()) || std::ranges::any_of(user.groups, matches));
}

UserModel::Rows UserModel::rowsFor(const Question& question)
{
    struct Entry {
        QString text;
        qsizetype place = 0;
    };
    std::vector<Entry> entries;
    for (qsizetype place = 0; place < question.users.size(); ++place) {
        if (const api::UserSummary& user = question.users.at(place); question.admits(user)) {
            entries.push_back({cellOf(user, question.column).text, place});
        }
    }
    if (question.column != Name) {
        std::ranges::sort(entries, [](const Entry& a, const Entry& b) {
            return a.text != b.text ? comesBefore(a.text, b.text) : a.place < b.place;
        });
    }
    if (question.order == Qt::DescendingOrder) {
        std::ranges::reverse(entries);
    }
    Rows rows{.users = question.users};
    rows.keys.reserve(std::ssize(entries));
    for (const Entry& entry : entries) {
        rows.keys.append(question.users.at(entry.place).id.text());
        rows.places.insert(rows.keys.last(), entry.place);
    }
    return rows;
}

const api::UserSummary* UserModel::userAt(int row) const
{
    const auto place = m_rows.places.constFind(keyAt(row));
    return place == m_rows.places.cend() ? nullptr : &m_rows.users.at(*place);
}

Cell UserModel::cellAt(int row, int column) const
{
    const api::UserSummary* user = userAt(row);
    return user != nullptr ? cellOf(*user, column) : Cell();
}

Cell UserModel::cellOf(const api::UserSummary& user, int column)
{
    switch (column) {
    case Name: return {user.name, Face::Medium};
    case Id: return {user.id.text(), Face::Mono, Token::Muted};
    case Groups: return {user.groups.join(tr(", "))};
    default: return radiosCell(user);
    }
}

Cell UserModel::radiosCell(const api::UserSummary& user)
{
    if (user.lockedOut) {
        return {tr("Locked out"), Face::Body, Token::Danger, Mark::Cross};
    }
    if (user.radiosEnrolled == 0) {
        return {tr("None"), Face::Body, Token::Muted, Mark::Dash};
    }
    if (user.radiosOnline == 0) {
        return {tr("Offline"), Face::Body, Token::Warning, Mark::Ring};
    }
    if (user.radiosOnline < user.radiosEnrolled) {
        return {tr("%1 of %2 online").arg(user.radiosOnline).arg(user.radiosEnrolled), Face::Body, Token::Warning,
                Mark::Half};
    }
    return {tr("Online"), Face::Body, Token::Good, Mark::Dot};
}

} // namespace muster::ui
