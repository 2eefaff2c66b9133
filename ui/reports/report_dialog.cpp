#include "ui/reports/report_dialog.h"

#include "ui/theme/wording.h"

#include <QButtonGroup>
#include <QDir>
#include <QRegularExpression>
#include <QStandardPaths>

namespace muster::ui {

ReportDialog::ReportDialog(Session& session, const QString& title, const QString& explanation, QWidget* parent)
    : Dialog(session.theme(), {title, explanation, tr("Save")}, parent),
      m_session(session),
      m_formats(new QButtonGroup(this)),
      m_folder(new PathField("folder", tr("Choose a folder for the report"))),
      m_name(lineEdit("fileName"))
{
    addFormats();
    addField(form(), tr("Folder"), m_folder);
    addField(form(), tr("File name"), m_name);
    const QDir documents(QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation));
    m_folder->edit()->setText(documents.exists() ? documents.path() : QDir::homePath());

    connect(m_formats, &QButtonGroup::idToggled, this, &ReportDialog::followFormat);
    connect(m_name, &QLineEdit::textChanged, this, &ReportDialog::followName);
    connect(m_folder->edit(), &QLineEdit::textChanged, this, &ReportDialog::followName);
}

void ReportDialog::addFormats()
{
    QVBoxLayout* choices = column(nullptr, 6);
    const auto add = [this, choices](reports::Format format, const QString& text) {
        QRadioButton* button = radioButton(nameOf(format), text, format == reports::Format::Pdf);
        m_formats->addButton(button, static_cast<int>(format));
        choices->addWidget(button);
    };
    add(reports::Format::Pdf, tr("PDF, to read or print"));
    add(reports::Format::Csv, tr("CSV, for a spreadsheet"));
    add(reports::Format::Json, tr("JSON, for a program"));
    form()->addLayout(choices);
}

void ReportDialog::proposeName(const QString& subject)
{
    static const QRegularExpression unfit(R"([^\p{L}\p{M}\p{N}]+)");
    constexpr qsizetype longestSubject = 50;
    if (!m_name->isModified()) {
        const QString words =
            subject.left(longestSubject) + u' ' + Wording::dateAndTime(m_session.clock().now()).remove(u':');
        m_name->setText(words.toLower().replace(unfit, "-") + u'.' + nameOf(format()));
    }
    followName();
}

void ReportDialog::followFormat()
{
    const QString name = m_name->text().trimmed();
    if (const std::optional<reports::Format> named = reports::formatOf(name); named && named != format()) {
        const bool wasModified = m_name->isModified();
        m_name->setText(name.chopped(nameOf(*named).size()) + nameOf(format()));
        m_name->setModified(wasModified);
    }
}

void ReportDialog::followName()
{
    if (const std::optional<reports::Format> named = reports::formatOf(m_name->text().trimmed())) {
        m_formats->button(static_cast<int>(*named))->setChecked(true);
    }
    setReady(m_gather && !m_name->text().trimmed().isEmpty() && !m_folder->path().isEmpty());
}

reports::Format ReportDialog::format() const
{
    return static_cast<reports::Format>(m_formats->checkedId());
}

QString ReportDialog::path() const
{
    const QString name = m_name->text().trimmed();
    return QDir(m_folder->path()).absoluteFilePath(reports::formatOf(name) ? name : name + u'.' + nameOf(format()));
}

void ReportDialog::confirm()
{
    beginWork();
    const auto check = [file = path()] { return reports::checkDestination(file); };
    m_session.worker().run(this, check, [this](const Outcome<bool>& exists) {
        if (!exists.ok()) {
            refuse(exists.error());
        } else if (exists.value() && std::exchange(m_warnedOf, path()) != path()) {
            refuse(Error(ErrorCode::AlreadyExists, tr("There is a file of that name already.").toStdString(),
                         tr("Choose Save again to replace it, or change the name.").toStdString()));
        } else {
            m_gather();
        }
    });
}

void ReportDialog::write(const std::function<QByteArray(reports::Format)>& render)
{
    const auto work = [render, format = format(), file = path()] {
        reports::save(file, render(format));
        return file;
    };
    QWidget* window = parentWidget()->window();
    while (window->parentWidget() != nullptr) {
        window = window->parentWidget()->window();
    }
    m_session.worker().run(&m_session, work, [&session = m_session, window](const Outcome<QString>& file) {
        if (file.ok()) {
            emit session.done(tr("The report is saved as %1.").arg(file.value()));
        } else {
            showRefusal(session.theme(), tr("The report was not saved"), file.error(), window);
        }
    });
    emit m_session.done(tr("Asked for a report, which is being written…"));
    accept();
}

LockOutReportDialog::LockOutReportDialog(Session& session, const QString& user, QWidget* parent)
    : ReportDialog(session, tr("Lock-out record"),
                   tr("Which keys the lost radio could have, what replaced each, and who is still to confirm."),
                   parent),
      m_choice(comboBox("lockOut"))
{
    QVBoxLayout* first = column(nullptr, 0);
    form()->insertLayout(0, first);
    addField(first, tr("Lock-out"), m_choice);
    session.client().request(api::ReportLockOuts{}, this,
                             [this, user](const Outcome<QList<api::LockOutSummary>>& reply) {
                                 if (reply.ok()) {
                                     offer(reply.value(), user);
                                 } else {
                                     refuse(reply.error());
                                 }
                             });
}

void LockOutReportDialog::offer(const QList<api::LockOutSummary>& lockOuts, const QString& user)
{
    if (lockOuts.isEmpty()) {
        refusal()->say(Token::Muted,
                       tr("Nobody has been locked out on this site. Lost radio makes a record by itself."));
        m_choice->setEnabled(false);
        return;
    }
    for (const api::LockOutSummary& each : lockOuts) {
        m_choice->addItem((each.reinstated ? tr("%1 · %2 UTC · reinstated") : tr("%1 · %2 UTC"))
                              .arg(each.user.name, Wording::dateAndTime(each.time)),
                          each.user.id.text());
    }
    const auto choose = [this, lockOuts](int place) {
        const api::LockOutSummary& chosen = lockOuts.at(place);
        setRequest(api::ReportLockOut{chosen.user.id.text(), chosen.ordinal}, tr("lock-out %1").arg(chosen.user.name));
    };
    m_choice->setCurrentIndex(std::max(m_choice->findData(user), 0));
    choose(m_choice->currentIndex());
    connect(m_choice, &QComboBox::currentIndexChanged, this, choose);
}

} // namespace muster::ui
