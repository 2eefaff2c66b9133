#include "api/requests/operator_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"

namespace muster::app {
namespace {

void printOperators(const QList<api::OperatorView>& operators)
{
    TextTable table({"OPERATOR", "ROLE", "STATE", "SIGNED IN AT"});
    for (const api::OperatorView& each : operators) {
        table.add({each.name, nameOf(each.role), each.disabled ? "disabled" : "enabled", each.signedInAt.join(", ")});
    }
    table.print();
}

ExitStatus listOperators(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::OperatorList{}), printOperators);
}

ExitStatus showOwnOperator(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::OperatorSelf{}), [](const api::Identity& self) {
        printLine(QString("%1, with the role %2, at %3").arg(self.name, nameOf(self.role), self.workstation));
    });
}

ExitStatus addOperator(const Arguments& arguments)
{
    const ChangeCommand change(arguments);
    api::OperatorAdd request{arguments.value("NAME"), named<Role>(arguments.value("--role"))};
    if (!arguments.has("--dry-run")) {
        // Nobody should type a password twice only to hear that the name is taken.
        change.site().call(request, true);
        request.files = {newPasswordIn(arguments)};
    }
    return change.make(request);
}

ExitStatus changeOperator(const Arguments& arguments)
{
    api::OperatorChange request{arguments.value("NAME"), chosen<Role>(arguments, "--role"),
                                yesOrNo(arguments, "--disabled")};
    const bool setsPassword = arguments.has("--new-password") || arguments.has("--new-password-file");
    if (!request.role && !request.disabled && !setsPassword) {
        fail(ErrorCode::WrongCall, "Nothing is given to change.", "Give --role, --disabled or --new-password.");
    }
    const ChangeCommand change(arguments);
    if (setsPassword) {
        change.site().call(request, true);
        request.files = {newPasswordIn(arguments)};
    }
    return change.make(request);
}

ExitStatus removeOperator(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::OperatorRemove{arguments.value("NAME")});
}

ExitStatus changeOwnPassword(const Arguments& arguments)
{
    if (!arguments.has("--connect")) {
        fail(ErrorCode::WrongCall, "Only an operator who signs in with --connect has a password.",
             "To set somebody's, use `operator change NAME --new-password`.");
    }
    const ChangeCommand change(arguments);
    return change.make(
        api::OperatorPassword{{{api::passwordFile, change.site().password().reveal()}, newPasswordIn(arguments)}});
}

} // namespace

Command operatorCommand()
{
    const Parameter name = argument("NAME", "The operator's name");
    const Parameter role = option("--role", "ROLE", "What the operator may do").oneOf(choicesOf<Role>());
    const QString connect = "musterctl --connect https://muster.example.org:8443 --ca ca.pem --operator dana ";
    return {
        .name = "operator",
        .summary = "Say who may sign in from a console or with --connect, and in which role",
        .commands =
            {
                {"add",
                 "Add an operator",
                 {name, role.required(), newPasswordOption(), dryRunFlag()},
                 {"musterctl --site county operator add dana --role dispatcher"},
                 addOperator},
                {"list",
                 "List the operators, and where each is signed in",
                 {},
                 {"musterctl --site county operator list"},
                 listOperators},
                {"change",
                 "Change an operator's role or password, or disable it; at once, also where it is signed in",
                 {name, role, yesOrNoOption("--disabled", "Whether the operator is kept from signing in"),
                  flag("--new-password", "Set a new password"), newPasswordOption(), dryRunFlag()},
                 {"musterctl --site county operator change dana --role key-officer",
                  "musterctl --site county operator change dana --disabled yes"},
                 changeOperator},
                {"remove",
                 "Remove an operator; the audit log keeps what it did",
                 {name, dryRunFlag()},
                 {"musterctl --site county operator remove dana"},
                 removeOperator},
                {"self", "Show your own name, role and workstation", {}, {connect + "operator self"}, showOwnOperator},
                {"password",
                 "Change your own password, which signs you out everywhere",
                 {newPasswordOption(), dryRunFlag()},
                 {connect + "operator password"},
                 changeOwnPassword},
            },
    };
}

} // namespace muster::app
