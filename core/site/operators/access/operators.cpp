#include "site/operators/access/operators.h"

#include "model/text.h"
#include "site/ledger/secret_names.h"
#include "site/operators/access/refusal_log.h"

namespace muster::site {
namespace {

Operator findOperator(const SiteState& state, const QString& name)
{
    const Operator* person = state.operatorNamed(checkedName(name));
    if (person == nullptr) {
        fail(ErrorCode::NotFound, QString("There is no operator %1.").arg(quoted(name)),
             "Check the list of operators.");
    }
    return *person;
}

bool administers(const Operator& person)
{
    return person.role == Role::Administrator && !person.disabled;
}

bool hasAdministrator(const SiteState& state)
{
    return std::ranges::any_of(state.operators(), [](const auto& named) { return administers(named.second); });
}

void keepAnAdministrator(const Change& change, const Operator& before)
{
    if (administers(before) && !hasAdministrator(change.state())) {
        fail(ErrorCode::Conflict, QString("%1 is the last administrator.").arg(before.name),
             "Make another operator an administrator first.");
    }
}

} // namespace

void addOperator(Change& change, const api::OperatorAdd& request, const PasswordHash* password)
{
    const QString name = checkedName(request.name);
    if (const Operator* other = change.state().operatorNamed(name)) {
        fail(ErrorCode::AlreadyExists, QString("There is an operator %1 already.").arg(other->name),
             "Choose another name.");
    }
    if (QStringList{"site", "owner", strangerName}.contains(name, Qt::CaseInsensitive)) {
        fail(ErrorCode::InvalidValue,
             QString("The name %1 has a meaning of its own in the audit log.").arg(quoted(name)),
             "Choose another name.");
    }
    change.put(Operator{.name = name, .role = request.role, .created = change.now()});
    if (password != nullptr) {
        change.putSecret(secrets::passwordOf(name), password->stored());
    }
    change.describe(name, QString("Adds the operator %1, with the role %2.").arg(name, nameOf(request.role)));
    if (!hasAdministrator(change.state())) {
        change.warn("No operator is an administrator yet, so accounts can be changed only with the site's passphrase.");
    }
}

void changeOperator(Change& change, const api::OperatorChange& request, const PasswordHash* password)
{
    const Operator before = findOperator(change.state(), request.name);
    Operator after = before;
    after.role = request.role.value_or(before.role);
    after.disabled = request.disabled.value_or(before.disabled);
    QStringList differences;
    if (after.role != before.role) {
        differences.append(QString("the role %1 in place of %2").arg(nameOf(after.role), nameOf(before.role)));
    }
    if (after.disabled != before.disabled) {
        differences.append(after.disabled ? "disabled" : "enabled");
    }
    if (password != nullptr) {
        ++after.passwordEdition;
        // The old hash is erased first, because only an erasure scrubs the database's journal.
        change.eraseSecret(secrets::passwordOf(after.name));
        change.putSecret(secrets::passwordOf(after.name), password->stored());
        differences.append("a new password");
    }
    if (after == before) {
        change.describe(before.name, QString("The operator %1 stays as it is.").arg(before.name));
        return;
    }
    change.put(after);
    keepAnAdministrator(change, before);
    change.describe(after.name, QString("Changes the operator %1: %2.").arg(after.name, listed(differences)));
    if (!before.disabled && (after.disabled || password != nullptr)) {
        change.warn(QString("This signs %1 out at every workstation.").arg(after.name));
    }
}

void removeOperator(Change& change, const api::OperatorRemove& request)
{
    const Operator person = findOperator(change.state(), request.name);
    change.erase(person);
    keepAnAdministrator(change, person);
    change.eraseSecret(secrets::passwordOf(person.name));
    change.describe(person.name, QString("Removes the operator %1.").arg(person.name));
}

} // namespace muster::site
