#include "ui/import/roster_input.h"

#include "ui/import/reading_view.h"
#include "ui/widgets/button.h"
#include "ui/widgets/fields.h"
#include "ui/widgets/form.h"
#include "ui/widgets/label.h"

#include <QClipboard>
#include <QDir>
#include <QDropEvent>
#include <QFileInfo>
#include <QGuiApplication>
#include <QMimeData>

namespace muster::ui {

RosterInput::RosterInput(const Theme& theme, QWidget* parent)
    : QWidget(parent),
      m_file(
          new PathField("file", tr("Choose a roster"), tr("Rosters (*.csv *.tsv *.txt *.xlsx *.xlsm);;All files (*)"))),
      m_invitation(card()),
      m_reading(new ReadingView(theme))
{
    auto* pasteButton = new Button("paste", tr("Paste"));
    pasteButton->setAccessibleName(tr("Paste cells from a spreadsheet"));
    pasteButton->setAutoDefault(true);
    m_file->layout()->addWidget(pasteButton);
    m_file->edit()->setAcceptDrops(false);
    m_file->edit()->installEventFilter(this);

    QVBoxLayout* invitation = column(m_invitation, 6, {24, 24, 24, 24});
    invitation->addStretch();
    for (Label* label : {new Label(tr("Drop a file here, or paste cells from a spreadsheet"), Face::Medium, Token::Text,
                                   Label::Fit::Wrap),
                         new Label(tr("CSV, TSV or XLSX, as you keep it: a row for each member or for each membership, "
                                      "a column for each group, or a list of talkgroups."),
                                   Face::Small, Token::Muted, Label::Fit::Wrap)}) {
        label->setAlignment(Qt::AlignHCenter);
        invitation->addWidget(label);
    }
    invitation->addStretch();

    QVBoxLayout* layout = column(this, 12);
    addField(layout, tr("File"), m_file);
    layout->addWidget(m_invitation, 1);
    layout->addWidget(m_reading, 1);
    m_reading->hide();
    setFocusProxy(m_file->edit());
    setAcceptDrops(true);

    m_typing.setSingleShot(true);
    m_typing.setInterval(std::chrono::milliseconds(200));
    connect(&m_typing, &QTimer::timeout, this, &RosterInput::read);
    connect(m_reading, &ReadingView::choicesChanged, this, &RosterInput::read);
    connect(pasteButton, &Button::clicked, this, &RosterInput::paste);
    connect(m_file->edit(), &QLineEdit::textChanged, this, [this] {
        m_pasted.clear();
        startAnew();
    });
}

void RosterInput::setDomain(const QString& domain)
{
    if (std::exchange(m_domain, domain) != domain) {
        read();
    }
}

bool RosterInput::canTake(const QMimeData* offer)
{
    if (offer == nullptr) {
        return false;
    }
    if (offer->hasUrls()) {
        return offer->urls().size() == 1 && offer->urls().constFirst().isLocalFile();
    }
    const QString text = offer->text().trimmed();
    return text.contains(u'\n') || text.contains(u'\t');
}

void RosterInput::take(const QMimeData* offer)
{
    const bool isFile = offer->hasUrls();
    m_file->edit()->setText(isFile ? QDir::toNativeSeparators(offer->urls().value(0).toLocalFile()) : QString());
    m_pasted = isFile ? QString() : offer->text();
    startAnew();
    read();
}

void RosterInput::paste()
{
    if (const QMimeData* offer = QGuiApplication::clipboard()->mimeData(); canTake(offer)) {
        take(offer);
        return;
    }
    m_file->edit()->clear();
    m_pasted.clear();
    startAnew();
    m_invitation->hide();
    m_reading->show();
    m_reading->showRefusal(Error(ErrorCode::NotFound, tr("The clipboard has no cells.").toStdString(),
                                 tr("Select them in the spreadsheet, headings too, and copy them.").toStdString()));
}

bool RosterInput::isEmpty() const
{
    return m_pasted.isEmpty() && m_file->path().isEmpty();
}

const Roster* RosterInput::roster() const
{
    return m_roster ? &*m_roster : nullptr;
}

QString RosterInput::source() const
{
    return m_pasted.isEmpty() ? QFileInfo(m_file->path()).fileName() : "pasted cells";
}

void RosterInput::startAnew()
{
    ++m_round;
    m_roster.reset();
    m_reading->reset();
    m_reading->setVisible(!isEmpty());
    m_invitation->setVisible(isEmpty());
    m_file->edit()->setPlaceholderText(m_pasted.isEmpty() ? QString() : tr("Pasted cells"));
    m_typing.start();
    emit changed();
}

void RosterInput::read()
{
    m_typing.stop();
    if (isEmpty()) {
        return;
    }
    m_roster.reset();
    emit changed();
    const auto examine = [path = m_file->path(), pasted = m_pasted, domain = m_domain, choices = m_reading->choices()] {
        return pasted.isEmpty()
                   ? sheets::examineRoster(readChosenFile(path, sheets::largestRosterFile), domain, choices)
                   : sheets::examineRoster(asBytes(pasted.toStdString()), domain, choices);
    };
    m_worker.run(this, examine, [this, round = ++m_round](const Outcome<sheets::RosterReading>& reading) {
        if (round != m_round) {
            return;
        }
        if (!reading.ok()) {
            m_reading->showRefusal(reading.error());
            return;
        }
        m_reading->showReading(reading.value());
        if (reading.value().mistakes.isEmpty()) {
            m_roster = reading.value().roster;
            emit changed();
        }
    });
}

void RosterInput::dragEnterEvent(QDragEnterEvent* event)
{
    if (canTake(event->mimeData())) {
        // A move would have the other program delete what was dragged.
        event->setDropAction(Qt::CopyAction);
        event->accept();
    }
}

void RosterInput::dropEvent(QDropEvent* event)
{
    event->setDropAction(Qt::CopyAction);
    event->accept();
    take(event->mimeData());
}

void RosterInput::keyPressEvent(QKeyEvent* event)
{
    if (event->matches(QKeySequence::Paste)) {
        paste();
    } else {
        QWidget::keyPressEvent(event);
    }
}

// The field for the path keeps a pasted path, but not pasted cells.
bool RosterInput::eventFilter(QObject* watched, QEvent* event)
{
    if (event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->matches(QKeySequence::Paste) &&
        canTake(QGuiApplication::clipboard()->mimeData())) {
        paste();
        return true;
    }
    return QWidget::eventFilter(watched, event);
}

} // namespace muster::ui
