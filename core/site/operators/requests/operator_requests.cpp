#include "api/requests/operator_requests.h"

#include "api/json.h"
#include "api/requests/user_requests.h"
#include "model/name_order.h"
#include "site/ledger/lookup.h"
#include "site/operators/access/operators.h"
#include "site/operators/requests/access_control.h"
#include "site/operators/requests/request_rows.h"
#include "site/operators/views/site_views.h"
#include "site/rules/users/user_secrets.h"

// The requests about operators that need more than a view or a change: a sign-in, or a password hash from the pool.
namespace muster::site {
namespace {

/// A change that may set the password of an operator or a user. It is a value, since it waits for the hash.
struct OperatorEdit {
    RequestContext site;
    Caller caller;
    api::Route route;
    api::AnswerCallback done;
    std::function<void(Change&, const PasswordHash*)> rule;
    std::optional<api::PrivateFile> password;
    /// What the one whose password it is goes by.
    QStringList names;

    api::Answer apply(const PasswordHash* hash, bool preview) const
    {
        const WriteLock writeLock(site.ledger);
        site.access.requireRight(caller, route);
        Change change(site.ledger, caller.author());
        rule(change, hash);
        api::Report report;
        reportOn(change, preview, report);
        if (!preview && report.changed) {
            change.commit(route.name);
        }
        return {api::toJson(report)};
    }

    /// Throws what the change would, without the cost of a hash.
    api::Answer preview() const
    {
        if (!password) {
            return apply(nullptr, true);
        }
        PasswordHash::requireUsable(password->reveal(), names + QStringList{site.ledger.identities().domain});
        const PasswordHash standIn = PasswordHash::decoy({});
        return apply(&standIn, true);
    }

    void make() const
    {
        if (!password) {
            done(attempt([this] { return apply(nullptr, false); }));
            return;
        }
        site.workers.run([typed = *password, costs = site.ledger.storage().settings().key.scrypt,
                          &random = site.ledger.random()] { return PasswordHash::of(typed.reveal(), costs, random); },
                         [edit = *this](const Outcome<PasswordHash>& hash) {
                             edit.done(attempt([&] { return edit.apply(&hash.value(), false); }));
                         });
    }

    void answer(bool isPreview) const
    {
        const api::Answer previewed = preview();
        if (isPreview) {
            done(previewed);
        } else {
            make();
        }
    }
};

OperatorEdit operatorEditFor(const Invocation& in, const api::Route& route, const QStringList& names,
                             std::function<void(Change&, const PasswordHash*)> rule)
{
    const api::PrivateFile* password = api::fileNamed(in.call.files, api::newPasswordFile);
    return {in.site, in.caller,       route,
            in.done, std::move(rule), password != nullptr ? std::optional(*password) : std::nullopt,
            names};
}

void answerSelf(const Invocation& in, const api::OperatorSelf& /*request*/)
{
    in.done(api::Answer{api::toJson(api::Identity{in.caller.name, in.caller.role, in.caller.workstation.text()})});
}

void answerSignOut(const Invocation& in, const api::OperatorSignOut& /*request*/)
{
    if (!in.call.preview) {
        in.site.access.signIns().end(in.caller);
    }
    answerSelf(in, {});
}

void answerOperatorList(const Invocation& in, const api::OperatorList& /*request*/)
{
    QList<api::OperatorView> views;
    views.reserve(std::ssize(in.site.ledger.state().operators()));
    for (const auto& [key, person] : in.site.ledger.state().operators()) {
        views.append({person.name, person.role, person.disabled, person.created,
                      in.site.access.signIns().workstationsOf(person)});
    }
    std::ranges::sort(views, comesBefore, &api::OperatorView::name);
    in.done(api::Answer{api::toJson(views)});
}

void answerOperatorAdd(const Invocation& in, const api::OperatorAdd& request)
{
    const OperatorEdit edit =
        operatorEditFor(in, api::OperatorAdd::route, {request.name},
                        [request](Change& change, const PasswordHash* hash) { addOperator(change, request, hash); });
    if (!edit.password && !in.call.preview) {
        fail(ErrorCode::WrongCall, "A new operator needs a password.", "Send it as the file \"new-password\".");
    }
    edit.answer(in.call.preview);
}

void answerOperatorChange(const Invocation& in, const api::OperatorChange& request)
{
    operatorEditFor(in, api::OperatorChange::route, {request.name},
                    [request](Change& change, const PasswordHash* hash) { changeOperator(change, request, hash); })
        .answer(in.call.preview);
}

void answerUserPassword(const Invocation& in, const api::UserPassword& request)
{
    const User& member = findUser(in.site.ledger, request.user);
    const OperatorEdit edit =
        operatorEditFor(in, api::UserPassword::route, {member.name, member.id.userPart()},
                        [user = request.user](Change& change, const PasswordHash* hash) {
                            setUserPassword(change, user, hash != nullptr ? *hash : PasswordHash::decoy({}));
                        });
    if (!edit.password && !in.call.preview) {
        fail(ErrorCode::WrongCall, "No password was given.", "Send it as the file \"new-password\".");
    }
    edit.answer(in.call.preview);
}

void answerOwnPassword(const Invocation& in, const api::OperatorPassword& /*request*/)
{
    if (in.caller.signIn.isEmpty()) {
        fail(ErrorCode::Conflict, "You have opened the site with its passphrase, and so have no password to change.",
             "To set an operator's password, change that operator.");
    }
    const OperatorEdit edit = operatorEditFor(in, api::OperatorPassword::route, {in.caller.name},
                                              [name = in.caller.name](Change& change, const PasswordHash* hash) {
                                                  changeOperator(change, {.name = name}, hash);
                                              });
    const api::PrivateFile* present = api::fileNamed(in.call.files, api::passwordFile);
    if (present == nullptr || !edit.password) {
        fail(ErrorCode::WrongCall, R"(A change of password takes the files "password" and "new-password".)");
    }
    if (const api::Answer previewed = edit.preview(); in.call.preview) {
        in.done(previewed);
        return;
    }
    const auto checked = [edit](const Outcome<Operator>& person) {
        if (person.ok()) {
            edit.make();
            return;
        }
        // The error is not `Unauthenticated`, which would tell the console that its sign-in has ended.
        const Error refusal = person.error().code() == ErrorCode::Unauthenticated
                                  ? Error(ErrorCode::Forbidden, "The present password is wrong.", "Type it again.")
                                  : person.error();
        edit.site.access.refusals().record(edit.caller, edit.route.name, QString::fromStdString(refusal.cause()));
        edit.done(refusal);
    };
    in.site.access.checkPassword(in.caller.name, *present, in.caller.workstation.address, checked);
}

} // namespace

std::vector<RequestRow> operatorRequests()
{
    return {row(answerSelf),        row(answerSignOut),        row(answerOwnPassword), row(answerOperatorList),
            row(answerOperatorAdd), row(answerOperatorChange), row(answerUserPassword)};
}

} // namespace muster::site
