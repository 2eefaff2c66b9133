// Takes the pictures of docs/guide.md by working the real window on a fresh training site. The argument is their
// folder.

#include "tests/ui/desk.h"

#include <QApplication>
#include <QPainter>

#include <iostream>

namespace muster::tests {
namespace {

class Photographer {
public:
    explicit Photographer(QString folder) : m_folder(std::move(folder)) {}

    void takeAll()
    {
        m_desk.window().resize(1366, 768);
        m_desk.window().openTraining();
        waitUntil("the radios", [this] { return m_desk.text("radiosOnline").startsWith("96 "); });
        m_desk.clickRow("groups", "Mutual Aid 1");
        waitUntil("their keys", [this] { return m_desk.text("holders") == "92 of 96"; });
        m_desk.clickRow("groups", "Command");
        m_desk.choose("showRadios");
        take("training");
        m_desk.choose("showRadios");
        m_desk.choose("showHints");
        regroup();
        lookAround();
        loseARadio();
    }

private:
    void regroup()
    {
        m_desk.press(Qt::Key_R, Qt::ControlModifier);
        for (const char* group : {"fire north", "ems central", "marine unit"}) {
            m_desk.type(group);
            m_desk.press(Qt::Key_Return);
        }
        m_desk.fill("name", "Harbour Fire");
        takeOnceOffered("confirm", "regroup");
        m_desk.confirm();
        waitUntil("the confirmations", [this] { return m_desk.text("holders") == "43 of 45"; });
        take("board");
    }

    void lookAround()
    {
        m_desk.press(Qt::Key_K, Qt::ControlModifier);
        m_desk.type("medic 4");
        take("find");
        m_desk.press(Qt::Key_Return);
        waitUntil("the member's page", [this] { return m_desk.text("userTitle") == "Medic 4"; });
        take("member");

        m_desk.clickRow("heldKeys", "Harbour Fire (regroup)");
        m_desk.press(Qt::Key_Return);
        takeOnceOffered("confirmationPlot", "key");

        m_desk.choose("lightTheme");
        m_desk.choose("showGrid");
        takeOnceOffered("grid", "grid");
        m_desk.choose("showAudit");
        takeOnceOffered("audit", "audit");
        m_desk.choose("darkTheme");
        m_desk.choose("showPartners");
        takeOnceOffered("offeredGroups", "partners");
        m_desk.choose("showBoard");
    }

    void loseARadio()
    {
        m_desk.press(Qt::Key_L, Qt::ControlModifier);
        m_desk.type("engine 3");
        m_desk.press(Qt::Key_Return);
        takeOnceOffered("confirm", "lost-radio");
    }

    void takeOnceOffered(const QString& control, const QString& name)
    {
        waitUntil(control, [&] { return m_desk.offers(control); });
        take(name);
    }

    // A dialog is a window of its own, so it is drawn over the main one.
    void take(const QString& name)
    {
        // Nothing says when every table has been filled and laid out.
        constexpr int settlingMs = 700;
        QTest::qWait(settlingMs);
        QPixmap picture = m_desk.window().grab();
        if (QWidget* dialog = QApplication::activeModalWidget()) {
            QPainter painter(&picture);
            painter.fillRect(picture.rect(), QColor(0, 0, 0, 110));
            painter.drawPixmap(picture.rect().center() - dialog->rect().center(), dialog->grab());
        }
        if (!picture.save(m_folder + u'/' + name + ".png")) {
            fail(ErrorCode::File, QString("Cannot write a picture into %1.").arg(m_folder));
        }
    }

    QString m_folder;
    Desk m_desk;
};

} // namespace
} // namespace muster::tests

int main(int count, char** arguments)
{
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(count, arguments);
    try {
        muster::tests::Photographer(QApplication::arguments().value(1, ".")).takeAll();
        return 0;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
