#include "ui/groups/rotate_dialog.h"

#include "api/requests/group_requests.h"
#include "model/text.h"

#include <QTime>

namespace muster::ui {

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

} // namespace muster::ui
