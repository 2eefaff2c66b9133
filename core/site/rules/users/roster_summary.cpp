#include "site/rules/users/roster_summary.h"

#include "model/text.h"

namespace muster::site {

QString summaryOf(const QList<api::RosterChange>& changes)
{
    using enum api::RosterAction;
    if (changes.isEmpty()) {
        return "The site has everything in this roster already.";
    }
    std::map<api::RosterAction, qsizetype> subjects;
    std::map<api::RosterAction, qsizetype> memberships;
    for (const api::RosterChange& change : changes) {
        ++subjects[change.action];
        memberships[change.action] += change.groups.size();
    }

    QStringList clauses;
    const auto say = [&clauses](const char* verb, std::initializer_list<std::pair<qsizetype, const char*>> counts) {
        QStringList objects;
        for (const auto& [count, noun] : counts) {
            if (count > 0) {
                objects.append(counted(count, noun));
            }
        }
        if (!objects.isEmpty()) {
            clauses.append(QString("%1 %2").arg(verb, listed(objects)));
        }
    };
    say("adds", {{subjects[AddUser], "user"},
                 {subjects[AddGroup], "group"},
                 {memberships[AddUser] + memberships[Join], "membership"}});
    say("changes", {{subjects[ChangeUser], "user"}, {subjects[ChangeGroup], "group"}});
    say("ends", {{memberships[Leave], "membership"}});
    say("deletes", {{subjects[DeleteUser], "user"}});
    if (clauses.size() > 1) {
        clauses.last().prepend("and ");
    }
    return "The roster " + clauses.join(", ") + u'.';
}

QString whoIsCutOff(const QList<api::RosterChange>& changes)
{
    QStringList losses;
    for (const api::RosterChange& change : changes) {
        if (change.action == api::RosterAction::DeleteUser) {
            losses.append(change.name + " (deleted)");
        } else if (change.action == api::RosterAction::Leave) {
            losses.append(QString("%1 (from %2)").arg(change.name, listed(change.groups)));
        }
    }
    return losses.isEmpty() ? QString() : "Cut off: " + listed(losses) + u'.';
}

} // namespace muster::site
