#include "ui/network/signalling_commands.h"

#include "api/requests/signalling_requests.h"

#include <QRegularExpression>

namespace muster::ui {
namespace {

QList<int> numbersIn(const QString& text)
{
    static const QRegularExpression separators("[\\s,;]+");
    QList<int> numbers;
    for (const QString& word : text.split(separators, Qt::SkipEmptyParts)) {
        bool isNumber = false;
        numbers.append(word.toInt(&isNumber));
        if (!isNumber) {
            fail(ErrorCode::InvalidValue, SignallingCommands::tr("%1 is not a number.").arg(quoted(word)));
        }
    }
    return numbers;
}

} // namespace

SignallingCommands::SignallingCommands(Session& session, const Actions& actions, const SignallingPage& page,
                                       QWidget* view)
    : Commands(session, view)
{
    const auto hasKey = [&page] { return page.isVisible() && page.chosenKey() != nullptr; };
    const auto hasMusik = [=, &page] { return hasKey() && page.chosenKey()->owner().isMusik(); };
    const auto hasBearer = [&page] { return page.isVisible() && page.chosenBearer() != nullptr; };
    offer<api::SignallingRotate>(actions.replaceSignallingKey, hasKey,
                                 [this, &page] { return replace(*page.chosenKey(), false); });
    offer<api::SignallingRotate>(actions.revokeMusik, hasMusik,
                                 [this, &page] { return replace(*page.chosenKey(), true); });
    offer<api::SignallingCheck>(actions.checkMusik, hasMusik, [this, &page] {
        ChangeDialog* dialog =
            changeDialog({tr("Radio check under %1").arg(page.chosenKey()->name),
                          tr("Each connected radio is sent multicast signalling to decrypt."), tr("Check")});
        dialog->proposeFixed(api::SignallingCheck{page.chosenKey()->owner().servedGroup().text()});
        return dialog;
    });
    offer<api::SignallingSchedule>(actions.scheduleSignalling, hasKey,
                                   [this, &page] { return schedule(*page.view()); });
    offer<api::BearerSet>(actions.addBearer, [] { return true; }, [this] { return editBearer({}); });
    offer<api::BearerSet>(actions.changeBearer, hasBearer, [this, &page] { return editBearer(*page.chosenBearer()); });
    offer<api::BearerRemove>(actions.removeBearer, hasBearer, [this, &page] {
        ChangeDialog* dialog =
            changeDialog({tr("Remove %1").arg(page.chosenBearer()->name),
                          tr("Radios are told that it is cancelled. The default MuSiK goes with the last bearer."),
                          tr("Remove bearer"), Button::Kind::Destructive});
        dialog->proposeFixed(api::BearerRemove{page.chosenBearer()->tmgi});
        return dialog;
    });
}

Dialog* SignallingCommands::replace(const api::GroupSummary& key, bool revoke) const
{
    if (key.owner().isCsk()) {
        ChangeDialog* dialog = changeDialog(
            {tr("Replace CSKs"), tr("For the selected members or, with none selected, for all. Nobody loses the link."),
             tr("Replace")});
        dialog->proposeFixed(api::SignallingRotate{.key = api::SignallingKind::Csk, .users = users()});
        return dialog;
    }
    ChangeDialog* dialog = changeDialog(
        revoke ? Dialog::Words{tr("Revoke %1").arg(key.name), tr("Radios drop it at once, and are sent another."),
                               tr("Revoke"), Button::Kind::Destructive}
               : Dialog::Words{tr("Replace %1").arg(key.name),
                               tr("Radios go on listening with the old one for ten minutes."), tr("Replace")});
    dialog->proposeFixed(api::SignallingRotate{.group = key.owner().servedGroup().text(), .revoke = revoke});
    return dialog;
}

Dialog* SignallingCommands::schedule(const api::SignallingView& shown) const
{
    ChangeDialog* dialog =
        changeDialog({tr("Schedule of signalling keys"), tr("Such as 12 hours, 30 days or never."), tr("Save")});
    const auto textOf = [](std::chrono::seconds interval) {
        return interval > std::chrono::seconds::zero() ? durationText(interval) : QString("never");
    };
    const QLineEdit* csk = dialog->addLine("cskInterval", tr("Replace each CSK every"), textOf(shown.cskInterval));
    const QLineEdit* musik =
        dialog->addLine("musikInterval", tr("Replace each MuSiK every"), textOf(shown.musikInterval));
    dialog->propose<api::SignallingSchedule>(
        {[=] { return api::SignallingSchedule{parseDuration(csk->text()), parseDuration(musik->text())}; }});
    return dialog;
}

Dialog* SignallingCommands::editBearer(const api::BearerView& bearer) const
{
    const bool isNew = bearer.tmgi.isEmpty();
    ChangeDialog* dialog = changeDialog(
        {isNew ? tr("Add a bearer") : tr("Change %1").arg(bearer.name),
         tr("The site announces it to every radio and provides its key. The network runs it."), tr("Save")});
    QStringList areas;
    std::ranges::transform(bearer.areas, std::back_inserter(areas), [](int area) { return QString::number(area); });
    const QList<QLineEdit*> fields{
        dialog->addLine("name", tr("Name"), bearer.name),
        dialog->addLine("tmgi", tr("TMGI"), bearer.tmgi, tr("Twelve hex digits")),
        dialog->addLine("areas", tr("MBMS service areas"), areas.join(", "), tr("Such as 7, 8")),
        dialog->addLine("address", tr("Multicast address"), bearer.address, tr("Such as 239.1.1.1")),
        dialog->addLine("port", tr("Port"), isNew ? QString() : QString::number(bearer.port))};
    fields[1]->setEnabled(isNew);
    QCheckBox* carriesKey = checkBox("carriesKey", tr("Send the default MuSiK in its announcement"), bearer.carriesKey);
    addOption(dialog->form(), carriesKey, tr("As an early draft has it. Otherwise it goes by key download."));
    connect(carriesKey, &QCheckBox::toggled, dialog, &ChangeDialog::revise);
    const auto request = [=]() -> std::optional<api::BearerSet> {
        if (std::ranges::any_of(fields, [](const QLineEdit* field) { return field->text().trimmed().isEmpty(); })) {
            return std::nullopt;
        }
        return api::BearerSet{{fields[0]->text(), fields[1]->text(), numbersIn(fields[2]->text()), fields[3]->text(),
                               numbersIn(fields[4]->text()).value(0), carriesKey->isChecked()}};
    };
    dialog->propose<api::BearerSet>({request, tr("Fill in every field.")});
    return dialog;
}

} // namespace muster::ui
