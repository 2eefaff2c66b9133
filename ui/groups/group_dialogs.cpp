#include "ui/groups/group_dialogs.h"

#include "api/requests/settings_requests.h"
#include "model/name_order.h"
#include "model/records.h"
#include "model/text.h"
#include "ui/theme/wording.h"

#include <QTime>

namespace muster::ui {
namespace {

QString timeOrNever(std::chrono::seconds time)
{
    return time.count() == 0 ? QStringLiteral("never") : durationText(time);
}

} // namespace

GroupDialog::GroupDialog(Session& session, QWidget* parent)
    : ChangeDialog(
          session,
          {tr("New group"), tr("It has a key at once, which its members' radios are sent."), tr("Create group")},
          parent)
{
    auto* picker = new Picker(session.theme(), tr("Find members"));
    picker->setChoices(Picker::usersOf(session, [](const api::UserSummary& /*user*/) { return true; }));
    connect(picker, &Picker::changed, this, &GroupDialog::revise);
    setSide(picker);
    resize(widthInLines(68), height());
    buildForm(
        {.services = {Service::Mcptt}, .settings = api::GroupSettingsView{.rotationInterval = usualRotationInterval}});
    buildFormatOptions();
    const auto request = [this, picker] {
        const api::GroupCreate create{.name = m_name->text(),
                                      .preconfigured = m_preconfigured->isChecked(),
                                      .services = services(),
                                      .users = picker->users(),
                                      .settings = settings(),
                                      .format = m_draft->isChecked() ? GroupFormat::Draft : GroupFormat::Standard,
                                      .splitKeys = m_splitKeys->isChecked()};
        return isComplete() ? std::optional(create) : std::nullopt;
    };
    propose<api::GroupCreate>({request, tr("Give the group a name, and at least one service.")});
}

GroupDialog::GroupDialog(Session& session, const api::GroupSummary& group, QWidget* parent)
    : ChangeDialog(session, {tr("Change %1").arg(group.name), group.id.text(), tr("Save")}, parent)
{
    setMinimumWidth(widthInLines(44));
    buildForm(group);
    const auto request = [this, id = group.id] {
        const api::GroupChange change{id.text(), m_name->text(), m_preconfigured->isChecked(), services(), settings()};
        return isComplete() ? std::optional(change) : std::nullopt;
    };
    propose<api::GroupChange>({request, tr("Give the group a name, and at least one service.")});
}

void GroupDialog::buildForm(const api::GroupSummary& group)
{
    QHBoxLayout* fields = row(nullptr, 12);
    form()->addLayout(fields);
    m_name = addLine("name", tr("Name"), group.name, {}, fields);
    m_interval = addLine("interval", tr("Rotate the key every (12 hours, 30 days, never…)"),
                         timeOrNever(group.settings->rotationInterval), {}, fields);
    fields->setStretch(0, 1);
    fields->setStretch(1, 1);

    auto* boxes = new QWidget;
    QHBoxLayout* line = row(boxes, 20);
    for (const Service service : allServices) {
        QCheckBox* box = checkBox(nameOf(service), Wording::service(service), group.services.contains(service));
        connect(box, &QCheckBox::toggled, this, &GroupDialog::revise);
        line->addWidget(box);
        m_services.insert(service, box);
    }
    line->addStretch();
    addField(form(), tr("Services"), boxes);

    buildCallFields(group.settings->calls);
    buildOptions(group);
    m_name->setFocus();
    m_name->selectAll();
}

void GroupDialog::buildCallFields(const CallSettings& calls)
{
    QHBoxLayout* fields = row(nullptr, 12);
    form()->addLayout(fields);
    m_maximumDuration =
        addLine("maximumDuration", tr("End a call after"), timeOrNever(calls.maximumDuration), {}, fields);
    m_hangTime = addLine("hangTime", tr("End it after a silence of"), timeOrNever(calls.hangTime), {}, fields);
    m_priority = addLine("priority", tr("Priority of calls (0 to 255)"), QString::number(calls.priority), {}, fields);
}

void GroupDialog::buildOptions(const api::GroupSummary& group)
{
    const api::GroupSettingsView& set = *group.settings;
    m_preconfigured =
        place(checkBox("preconfigured", tr("Preconfigured for regroups"), group.preconfigured),
              tr("Regroups make their keys from this group's. Put in it everybody who may have to be regrouped."));
    m_emergencyGroup =
        place(checkBox("emergencyGroup", tr("Designated emergency group"), set.emergencyGroup),
              tr("If a radio cannot take its key in an emergency, the site's policy says whether it goes clear."));
    m_explicit = place(checkBox("explicit", tr("Explicit affiliation"), set.affiliation == Affiliation::Explicit),
                       tr("A radio gets the key only once its user selects the group, and not by itself."));
    m_rekeyOnJoin = place(checkBox("rekeyOnJoin", tr("New key when somebody joins"), set.rekeyOnJoin),
                          tr("A newcomer cannot open what was said before."));
    m_segregated = place(checkBox("segregated", tr("Own key for multicast signalling"), set.segregated),
                         tr("Other groups on the same bearer cannot see who has the floor."));
    m_inviteMembers = place(checkBox("inviteMembers", tr("A call rings the members"), set.calls.inviteMembers),
                            tr("Otherwise it is a chat group, whose members join a call by themselves."));
}

void GroupDialog::buildFormatOptions()
{
    m_draft = place(checkBox("draft", tr("Draft key format")),
                    tr("Only for radios built to the drafts, not the published standard. It cannot be changed later."));
    m_splitKeys = place(checkBox("splitKeys", tr("Separate media and floor keys")),
                        tr("Receive-only members never get the floor key. Needs the draft format."));
    m_splitKeys->setEnabled(false);
    connect(m_draft, &QCheckBox::toggled, this, [this](bool isDraft) {
        m_splitKeys->setEnabled(isDraft);
        m_splitKeys->setChecked(false);
    });
}

QCheckBox* GroupDialog::place(QCheckBox* option, const QString& explanation)
{
    if (m_optionLine == nullptr || m_optionLine->count() == 2) {
        m_optionLine = row(nullptr, 12);
        form()->addLayout(m_optionLine);
    }
    addOption(m_optionLine, option, explanation);
    m_optionLine->setStretch(m_optionLine->count() - 1, 1);
    connect(option, &QCheckBox::toggled, this, &GroupDialog::revise);
    return option;
}

api::GroupSettings GroupDialog::settings() const
{
    return {.affiliation = m_explicit->isChecked() ? Affiliation::Explicit : Affiliation::Implicit,
            .rekeyOnJoin = m_rekeyOnJoin->isChecked(),
            .rotationInterval = parseDuration(m_interval->text()),
            .emergencyGroup = m_emergencyGroup->isChecked(),
            .segregated = m_segregated->isChecked(),
            .inviteMembers = m_inviteMembers->isChecked(),
            .maximumDuration = parseDuration(m_maximumDuration->text()),
            .hangTime = parseDuration(m_hangTime->text()),
            .priority = priorityIn(m_priority)};
}

bool GroupDialog::isComplete() const
{
    return !m_name->text().trimmed().isEmpty() && !services().isEmpty();
}

QList<Service> GroupDialog::services() const
{
    QList<Service> ticked = m_services.keys();
    ticked.removeIf([this](Service service) { return !m_services[service]->isChecked(); });
    return ticked;
}

std::optional<int> priorityIn(const QLineEdit* field)
{
    if (field->text().trimmed().isEmpty()) {
        return std::nullopt;
    }
    bool isNumber = false;
    const int priority = field->text().toInt(&isNumber);
    if (!isNumber) {
        fail(ErrorCode::InvalidValue, ReceiveOnlyDialog::tr("%1 is not a priority.").arg(quoted(field->text())),
             ReceiveOnlyDialog::tr("Give one from 0, the lowest, to %1.").arg(highestPriority));
    }
    return priority;
}

ReceiveOnlyDialog::ReceiveOnlyDialog(Session& session, const api::GroupSummary& group, const QStringList& selected,
                                     QWidget* parent)
    : ChangeDialog(session,
                   {tr("Who may talk in %1").arg(group.name),
                    tr("A receive-only member listens to the group, and may not talk in it."), tr("Save")},
                   parent),
      m_picker(new Picker(session.theme(), tr("Find members"))),
      m_receiveOnly(radioButton("receiveOnly", tr("Receive only"), true)),
      m_mayTalk(radioButton("mayTalk", tr("May talk")))
{
    setSide(m_picker);
    addOption(form(), m_receiveOnly,
              group.settings->splitKeys
                  ? tr("They never get the floor key, and the one that they have is replaced.")
                  : tr("They keep the group's one key, so only their radios' rules stop them from talking."));
    addOption(form(), m_mayTalk, tr("Like any other member."));
    const QLineEdit* priority = addLine("priority", tr("Priority for the floor (0 to 255)"), {}, tr("As it is"));
    connect(m_picker, &Picker::changed, this, &ReceiveOnlyDialog::revise);
    connect(m_receiveOnly, &QRadioButton::toggled, this, &ReceiveOnlyDialog::revise);
    const auto request = [this, priority, id = group.id] {
        const api::GroupAdd add{id.text(), m_picker->users(), m_receiveOnly->isChecked(), priorityIn(priority)};
        return m_picker->isEmpty() ? std::nullopt : std::optional(add);
    };
    propose<api::GroupAdd>({request, tr("Tick at least one member.")});
    session.client().request(api::GroupStatusRequest{group.id.text()}, this,
                             [this, selected](const Outcome<api::GroupStatus>& status) {
                                 if (status.ok()) {
                                     offer(status.value().members, selected);
                                 } else {
                                     refuse(status.error());
                                 }
                             });
}

void ReceiveOnlyDialog::offer(const QList<api::MemberStatus>& members, const QStringList& selected)
{
    QSet<QString> talkers(selected.begin(), selected.end());
    QList<Picker::Choice> choices;
    for (const api::MemberStatus& member : members) {
        choices.append({member.id.text(), member.name, member.receiveOnly ? tr("Receive only") : tr("May talk")});
        if (member.receiveOnly) {
            talkers.remove(member.id.text());
        }
    }
    std::ranges::sort(choices, comesBefore, &Picker::Choice::name);
    if (!selected.isEmpty() && talkers.isEmpty()) {
        m_mayTalk->setChecked(true);
    }
    m_picker->setChoices(choices, selected);
}

RotateDialog::RotateDialog(Session& session, const api::GroupSummary& group, QWidget* parent)
    : ChangeDialog(session,
                   {tr("Rotate the key of %1").arg(group.name),
                    tr("Every member is sent a new key. Radios that are off get it when they return."), tr("Rotate")},
                   parent),
      m_opened(session.clock().now()),
      m_time(lineEdit("time", tr("Such as 14:30 or 2030-01-31 14:30")))
{
    QRadioButton* now = radioButton("now", tr("Now"), true);
    QRadioButton* later = radioButton("later", tr("At a time"));
    addOption(form(), now, tr("The new key takes over at once."));
    addOption(form(), later, tr("The new key goes out now, and all radios change over together at that time."));
    QHBoxLayout* indented = row(nullptr, 0, {24, 0, 0, 0});
    form()->addLayout(indented);
    addField(indented, tr("Time, in UTC"), m_time);
    now->setFocus();

    connect(later, &QRadioButton::toggled, this, &RotateDialog::revise);
    connect(m_time, &QLineEdit::textEdited, this, [this, later] {
        later->setChecked(true);
        revise();
    });
    const auto request = [this, later, id = group.id]() -> std::optional<api::GroupRotate> {
        if (!later->isChecked()) {
            return api::GroupRotate{id.text()};
        }
        if (m_time->text().isEmpty()) {
            return std::nullopt;
        }
        // Not in a `?:`, where GCC 12 destroys an aggregate's first member too late if the second one throws.
        return api::GroupRotate{id.text(), typedTime()};
    };
    propose<api::GroupRotate>({request, tr("Type the time at which the new key is to take over.")});
}

Instant RotateDialog::typedTime() const
{
    using namespace std::chrono;
    const QString typed = m_time->text().trimmed();
    for (const char* format : {"H:mm", "H:mm:ss"}) {
        if (const QTime time = QTime::fromString(typed, format); time.isValid()) {
            const Instant today = floor<days>(m_opened) + milliseconds(time.msecsSinceStartOfDay());
            return today >= floor<minutes>(m_opened) ? today : today + days(1);
        }
    }
    try {
        return parseIsoTime(typed);
    } catch (const Error& error) {
        throw Error(error.code(), error.cause(), tr("Write it like 14:30 or 2030-01-31 14:30.").toStdString());
    }
}

EveryoneDialog::EveryoneDialog(Session& session, QWidget* parent)
    : ChangeDialog(session,
                   {tr("A group of everyone"),
                    tr("A regroup builds its key on that of a preconfigured group. With everyone in one, any members "
                       "can be put together at once. Nobody talks in it."),
                    tr("Put everyone in it")},
                   parent)
{
    QLineEdit* name = addLine("name", tr("Name of the group"), {}, tr("Everyone"));
    form()->addWidget(new Label(tr("When members are added later, the console offers to put them in it too."),
                                Face::Small, Token::Muted, Label::Fit::Wrap));
    name->setFocus();
    stopFollowingSite();
    propose<api::GroupOfEveryone>({.request = [name] { return api::GroupOfEveryone{name->text().trimmed()}; }});
}

} // namespace muster::ui
