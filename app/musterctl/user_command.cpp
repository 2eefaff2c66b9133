#include "api/requests/user_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/lost_radio.h"
#include "platform/files.h"

#include <QDir>
#include <QScopeGuard>

namespace muster::app {
namespace {

QString describeRadios(const api::UserSummary& user)
{
    if (user.lockedOut) {
        return "LOCKED OUT";
    }
    return user.radiosEnrolled == 0 ? "none"
                                    : QString("%1 of %2 online").arg(user.radiosOnline).arg(user.radiosEnrolled);
}

void printUsers(const QList<api::UserSummary>& users)
{
    TextTable table({"NAME", "ID", "RADIOS", "GROUPS"});
    for (const api::UserSummary& user : users) {
        table.add({user.name, user.id.text(), describeRadios(user), user.groups.join("; ")});
    }
    table.print();
}

void printUserKeys(const QList<api::UserKey>& held)
{
    TextTable keys({"GROUP", "KEY", "STATE", "AFFILIATED", "SINCE", "REASON"});
    for (const api::UserKey& key : held) {
        const char* note = key.isRegroup ? " (regroup)" : key.receiveOnly ? " (receive-only)" : "";
        keys.add({key.group.name + note, key.keyId.isEmpty() ? "none" : key.keyId, nameOf(key.state),
                  key.affiliated ? "yes" : "no", isoTime(key.since), key.reason});
    }
    keys.print();
}

void printRefusal(const QString& who, const api::UserDetails& user, const std::optional<api::Refusal>& refusal)
{
    if (!refusal) {
        return;
    }
    printLine();
    printLine(QString("%1 was TURNED AWAY at the step %2, at %3. %4")
                  .arg(who, nameOf(refusal->step), isoTime(refusal->time), refusal->cause));
    if (refusal->dialect) {
        printLine(
            QString("Its request has the form of the dialect %1. If that is its maker's: musterctl user change %2 "
                    "--dialect %1")
                .arg(nameOf(*refusal->dialect), user.id.userPart()));
    } else if (!refusal->remedy.isEmpty()) {
        printLine(refusal->remedy);
    }
}

void printRadios(const api::UserDetails& user)
{
    const auto reached = [](const api::StartUpView& startUp) {
        return startUp.reached ? nameOf(*startUp.reached) : "nothing";
    };
    TextTable radios({"RADIO", "CLIENT ID", "ENROLLED", "LAST SEEN", "GOT AS FAR AS"});
    for (const api::RadioView& radio : user.radios) {
        const QString lastSeen = radio.lastSeen ? isoTime(*radio.lastSeen) : "never";
        radios.add({QString::number(radio.number), radio.clientId,
                    radio.credential == Credential::Enrolment ? isoTime(radio.enrolled) : "signs in",
                    radio.online ? "online" : lastSeen + (radio.inUse || !radio.lastSeen ? "" : ", signed off"),
                    reached(radio.startUp)});
    }
    if (user.startUp) {
        radios.add({"new", "not given yet", "signs in", "never", reached(*user.startUp)});
    }
    printLine();
    radios.print();
    for (const api::RadioView& radio : user.radios) {
        printRefusal(QString("Radio %1").arg(radio.number), user, radio.startUp.refusal);
    }
    printRefusal("A handset", user, user.startUp.value_or(api::StartUpView()).refusal);
}

void printUser(const api::UserDetails& user)
{
    TextTable facts;
    facts.add({"Name", user.name});
    facts.add({"ID", user.id.text()});
    if (!user.mcvideoId.isNull()) {
        facts.add({"MCVideo ID", user.mcvideoId.text()});
    }
    if (!user.mcdataId.isNull()) {
        facts.add({"MCData ID", user.mcdataId.text()});
    }
    facts.add({"May regroup", user.mayRegroup ? "yes" : "no"});
    facts.add({"Dialect", nameOf(user.dialect)});
    facts.add({"Password", user.hasPassword ? "set" : "none"});
    facts.add({"Transport keys", user.hasTransportKeys ? "set" : "none"});
    facts.add({"Radios", describeRadios(user) + (user.lockedOut ? " since " + isoTime(*user.lockedOut) : QString())});
    facts.print();

    if (!user.radios.isEmpty() || user.startUp) {
        printRadios(user);
    }
    if (!user.keys.isEmpty()) {
        printLine();
        printUserKeys(user.keys);
    }
}

ExitStatus listUsers(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::UserList{}), printUsers);
}

ExitStatus showUser(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::UserShow{arguments.value("USER")}), printUser);
}

ExitStatus addUser(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(
        api::UserCreate{.id = arguments.value("ID"),
                        .name = arguments.value("--name"),
                        .mcvideoId = arguments.value("--mcvideo-id"),
                        .mcdataId = arguments.value("--mcdata-id"),
                        .mayRegroup = arguments.has("--may-regroup"),
                        .groups = arguments.values("--groups"),
                        .dialect = chosen<Dialect>(arguments, "--dialect").value_or(Dialect::Standard)});
}

ExitStatus changeUser(const Arguments& arguments)
{
    const api::UserChange request{.user = arguments.value("USER"),
                                  .name = arguments.valueIfGiven("--name"),
                                  .mcvideoId = arguments.valueIfGiven("--mcvideo-id"),
                                  .mcdataId = arguments.valueIfGiven("--mcdata-id"),
                                  .mayRegroup = yesOrNo(arguments, "--may-regroup"),
                                  .dialect = chosen<Dialect>(arguments, "--dialect"),
                                  .users = arguments.values("USER").mid(1),
                                  .membersOf = arguments.values("--members-of")};
    if (!arguments.has("USER") && request.membersOf.isEmpty()) {
        fail(ErrorCode::WrongCall, "No user was named.", "Name at least one, or give --members-of.");
    }
    if (!request.name && !request.mcvideoId && !request.mcdataId && !request.mayRegroup && !request.dialect) {
        fail(ErrorCode::WrongCall, "There is nothing to change.",
             "Give --name, --mcvideo-id, --mcdata-id, --may-regroup or --dialect.");
    }
    return ChangeCommand(arguments).make(request);
}

ExitStatus deleteUsers(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::UserDelete{arguments.values("USER")});
}

// The site gives each file out only once, so check that it can be written before asking for it.
api::FileReport enrolInto(const QString& folder, const SiteLink& site, const api::UserEnrol& request)
{
    const bool isNew = !QFileInfo::exists(folder);
    platform::makePrivateFolder(folder);
    auto undo = qScopeGuard([&] {
        if (isNew) {
            QDir().rmdir(folder);
        }
    });
    platform::requireWritableFolder(folder);
    api::FileReport report = site.call(request);
    undo.dismiss();
    return report;
}

QStringList saveEnrolmentFiles(const api::FileReport& report, const QString& folder)
{
    QStringList paths;
    try {
        for (const api::PrivateFile& file : report.files) {
            paths << file.saveIn(folder);
        }
    } catch (const Error& error) {
        QStringList lost;
        for (const api::PrivateFile& file : std::span(report.files).subspan(paths.size())) {
            lost << file.name();
        }
        fail(error.code(), QString::fromUtf8(error.what()),
             QString("These radios are enrolled, but their files are lost: %1.").arg(lost.join(", ")));
    }
    return paths;
}

ExitStatus enrolUsers(const Arguments& arguments)
{
    const api::UserEnrol request{arguments.values("USER"), arguments.has("--all")};
    if (request.all != request.users.isEmpty()) {
        fail(ErrorCode::WrongCall, "Either name the users or give --all.", "See `musterctl user enrol --help`.");
    }
    const QString folder = arguments.value("--out");
    if (folder.isEmpty()) {
        fail(ErrorCode::WrongCall, "--out lacks its DIR.");
    }
    const SiteLink site(arguments);
    const auto report = arguments.has("--dry-run") ? site.call(request, true) : enrolInto(folder, site, request);
    const QStringList paths = report.dryRun ? QStringList() : saveEnrolmentFiles(report, folder);

    if (arguments.has("--json")) {
        QJsonObject json = api::toJson(report).toObject();
        json.insert("files", api::toJson(paths));
        printJson(json);
    } else {
        printReport(report);
        printLines(paths);
    }
    return ExitStatus::Done;
}

} // namespace

Command userCommand()
{
    const Parameter user = argument("USER", "A name or an MC ID");
    const Parameter users = argumentList("USER", "Names or MC IDs");
    const Parameter dialect =
        option("--dialect", "DIALECT", "The form in which the user's radios are sent keys").oneOf(choicesOf<Dialect>());
    return {
        .name = "user",
        .summary = "Manage users, enrol their radios, and lock out one that is lost",
        .commands =
            {
                {"enrol",
                 "Enrol one more radio for each user, and write its enrolment file",
                 {users.optional(), flag("--all", "Every user who has no radio"),
                  option("--out", "DIR", "Where the files go; none is overwritten").required(), dryRunFlag()},
                 {"musterctl --site county user enrol --all --out radios",
                  "musterctl --site county user enrol \"Engine 1\" --out radios"},
                 enrolUsers},
                userPasswordCommand(),
                transportKeysCommand(),
                {"list", "List the users", {}, {"musterctl --site county user list"}, listUsers},
                {"show",
                 "Show a user's radios and key states",
                 {user},
                 {"musterctl --site county user show \"Engine 1\""},
                 showUser},
                {"add",
                 "Add a user",
                 changeParameters({argument("ID", "The MC ID; without a domain it takes the site's"),
                                   option("--name", "NAME", "By default the user part of the ID"),
                                   listOption("--groups", "GROUP", "The groups to join"),
                                   option("--mcvideo-id", "ID", "A separate ID for MCVideo"),
                                   option("--mcdata-id", "ID", "A separate ID for MCData"),
                                   flag("--may-regroup", "The user's radios may regroup users, and its own groups"),
                                   dialect}),
                 {R"(musterctl --site county user add engine5 --name "Engine 5" --groups "Fire North")"},
                 addUser},
                {"change",
                 "Change what is given of a user, or of many alike",
                 changeParameters(
                     {users.optional(), listOption("--members-of", "GROUP", "Every present member of these groups"),
                      option("--name", "NAME", "A new name"),
                      option("--mcvideo-id", "ID", "A separate ID for MCVideo, or \"\" for none"),
                      option("--mcdata-id", "ID", "A separate ID for MCData, or \"\" for none"),
                      yesOrNoOption("--may-regroup", "Whether the user's radios may ask for regroups"), dialect}),
                 {"musterctl --site county user change \"Battalion 1\" --may-regroup yes",
                  "musterctl --site county user change --members-of Marine --dialect streamwide"},
                 changeUser},
                {"exposure",
                 "List every key still in use that the user was ever sent or could derive",
                 {user},
                 {"musterctl --site county user exposure \"Engine 1\""},
                 showExposure},
                {"lock-out",
                 "For a lost radio: bar the user, and revoke and replace every key that it is exposed to",
                 changeParameters({user}),
                 {"musterctl --site county user lock-out \"Engine 1\" --wait 30"},
                 lockOutUser},
                {"reinstate",
                 "End a lock-out; the user then needs a new enrolment",
                 changeParameters({user}),
                 {"musterctl --site county user reinstate \"Engine 1\""},
                 reinstateUser},
                {"delete",
                 "Delete users, and revoke and replace the keys that they had",
                 changeParameters({users}),
                 {"musterctl --site county user delete \"Engine 5\" --dry-run"},
                 deleteUsers},
            },
    };
}

} // namespace muster::app
