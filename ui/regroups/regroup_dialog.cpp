#include "ui/regroups/regroup_dialog.h"

#include "ui/regroups/leaving_out.h"
#include "ui/regroups/plan_dialog.h"

namespace muster::ui {

RegroupDialog::RegroupDialog(Session& session, const QStringList& ticked, QWidget* parent)
    : ChangeDialog(
          session,
          {tr("Regroup"), tr("Put groups or single members together, now, under one key."), tr("Start regroup")},
          parent),
      m_picker(new Picker(session.theme(), tr("Find groups and members"))),
      m_name(lineEdit("name")),
      m_preconfigured(comboBox("preconfigured")),
      m_seeded(radioButton("seeded", tr("Seeded key"), true)),
      m_inherited(radioButton("inherited", tr("Inherited key"))),
      m_own(radioButton("own", tr("Own key"))),
      m_regroupPreview(new RegroupPreview(session)),
      m_save(new Button("saveAsPlan", tr("Save as &plan…")))
{
    m_picker->setChoices(Picker::partiesOf(session), ticked);
    setSide(m_picker);
    buildForm();
    resize(QSize(66, 41) * fontMetrics().height());

    connect(m_picker, &Picker::changed, this, &RegroupDialog::fitKeying);
    connect(m_save, &Button::clicked, this, &RegroupDialog::saveAsPlan);
    connect(m_name, &QLineEdit::textChanged, this, &RegroupDialog::revise);
    for (const QRadioButton* keying : {m_inherited, m_own}) {
        connect(keying, &QRadioButton::toggled, this, &RegroupDialog::fitKeying);
    }
    connect(m_preconfigured, &QComboBox::activated, this, [this] {
        m_chosenPreconfigured = m_preconfigured->currentData().toString();
        revise();
    });
    const Proposal<api::RegroupCreate> proposal{
        .request = [this] { return request(); },
        .hint = tr("Tick the groups and members to put together."),
        .previewed = [this](const api::RegroupReport* preview) { showPreview(preview); },
        .made =
            [this](const api::RegroupReport& made) {
                emit this->session().groupWanted(made.id);
                finish(made.summary);
            }};
    propose(offeringToLeaveOut(this, tr("Start regroup"), tr("Start without them"), proposal), m_regroupPreview);
    form()->addWidget(m_save, 0, Qt::AlignRight);
}

void RegroupDialog::saveAsPlan()
{
    if (const std::optional<api::RegroupCreate> regroup = request()) {
        const api::PlanSave plan{regroup->name.isEmpty() ? m_proposedName : regroup->name, regroup->groups,
                                 regroup->users, regroup->preconfigured, regroup->keying};
        auto* dialog = new PlanDialog(session(), plan, this);
        connect(dialog, &PlanDialog::accepted, this, &RegroupDialog::reject);
        dialog->open();
    }
}

void RegroupDialog::buildForm()
{
    m_preconfigured->setPlaceholderText(tr("The one that covers most"));
    QHBoxLayout* fields = row(nullptr, 12);
    form()->addLayout(fields);
    addField(fields, tr("Name"), m_name);
    addField(fields, tr("Preconfigured group"), m_preconfigured);

    QHBoxLayout* keyings = row(nullptr, 12);
    form()->addLayout(keyings);
    addOption(keyings, m_seeded, tr("Only the regroup's members can listen: nobody else is sent its seed."));
    addOption(keyings, m_inherited, tr("Everybody in the preconfigured group can listen."));
    addOption(keyings, m_own, tr("A temporary group, for any maker's radios and for partners."));
    for (QHBoxLayout* parts : {fields, keyings}) {
        for (int part = 0; part < parts->count(); ++part) {
            parts->setStretch(part, 1);
        }
    }
}

bool RegroupDialog::spansDomains() const
{
    return std::ranges::any_of(m_picker->groups(),
                               [this](const QString& id) { return session().group(GroupId::stored(id)) == nullptr; });
}

void RegroupDialog::fitKeying()
{
    const bool needsOwn = spansDomains();
    if (needsOwn) {
        m_own->setChecked(true);
    }
    m_seeded->setEnabled(!needsOwn);
    m_inherited->setEnabled(!needsOwn);
    m_preconfigured->setEnabled(!m_own->isChecked());
    m_preconfigured->setPlaceholderText(m_own->isChecked() ? tr("None is needed") : tr("The one that covers most"));
    revise();
}

std::optional<api::RegroupCreate> RegroupDialog::request() const
{
    if (m_picker->isEmpty()) {
        return std::nullopt;
    }
    return api::RegroupCreate{.name = m_name->text(),
                              .groups = m_picker->groups(),
                              .users = m_picker->users(),
                              .preconfigured = m_own->isChecked() ? QString() : m_chosenPreconfigured,
                              .keying = m_own->isChecked()         ? Keying::TemporaryGroup
                                        : m_inherited->isChecked() ? Keying::Inherited
                                                                   : Keying::Seeded};
}

void RegroupDialog::showPreview(const api::RegroupReport* preview)
{
    m_regroupPreview->showPreview(preview);
    m_save->setEnabled(!m_picker->isEmpty());
    m_proposedName = preview != nullptr ? preview->name : QString();
    m_name->setPlaceholderText(preview != nullptr ? preview->name : tr("Optional"));
    if (preview != nullptr) {
        offerPreconfigured(*preview);
    } else if (m_picker->isEmpty()) {
        m_preconfigured->clear();
        m_chosenPreconfigured.clear();
    }
}

// Items are changed in place, so that a list that is open stays as it is.
void RegroupDialog::offerPreconfigured(const api::RegroupReport& preview)
{
    int place = 0;
    for (const api::PreconfiguredChoice& choice : preview.choices) {
        if (place == m_preconfigured->count()) {
            m_preconfigured->addItem({});
        }
        const QString covers = tr("covers %1 of %2").arg(choice.covers).arg(preview.memberCount);
        m_preconfigured->setItemText(place, tr("%1 · %2").arg(choice.name, choice.hasKey ? covers : tr("has no key")));
        m_preconfigured->setItemData(place++, choice.id.text());
    }
    while (m_preconfigured->count() > place) {
        m_preconfigured->removeItem(place);
    }
    m_preconfigured->setCurrentIndex(m_preconfigured->findData(preview.preconfiguredGroup.id.text()));
}

} // namespace muster::ui
