#pragma once

#include "api/requests/key_requests.h"
#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/session.h"
#include "ui/tables/cell_model.h"
#include "ui/theme/theme.h"
#include "ui/widgets/fact.h"

#include <QWidget>

namespace muster::ui {

class ConfirmationPlot;
class Notice;

/// How many radios had a key, against the time since it was made.
class ConfirmationPlot : public QWidget {
    Q_OBJECT

public:
    explicit ConfirmationPlot(const Theme& theme);

    /// `radios` is how many were sent the key.
    void setCurve(const QList<api::ConfirmationPoint>& points, int radios);
    /// What it shows, in sentences.
    QString inWords() const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    /// From zero to `end`, with a tick at each `step`.
    struct Axis {
        qint64 step = 1;
        qint64 end = 1;
    };

    struct TimeUnit {
        qint64 ms = 1;
        QString name;
    };

    static Axis axisFor(qint64 most);
    /// The largest unit of time that fits a few times into a duration.
    static TimeUnit unitFor(qint64 ms);
    static QString duration(qint64 ms);
    void paintAxes(QPainter& painter, const QRectF& area, Axis time, Axis count, const QString& unit) const;

    const Theme& m_theme;
    QList<api::ConfirmationPoint> m_points;
    int m_radios = 0;
};

/// All about one key: its facts, its timeline, how radios took it, and the other keys of its group.
class KeyPage : public Page {
    Q_OBJECT

public:
    KeyPage(Session& session, const Actions& actions);

    void setKey(const QString& id);
    void focusFilter() override { setFocus(); }

protected:
    void hideEvent(QHideEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    QLayout* makeHeader(const Actions& actions);
    QWidget* makeFacts();
    QLayout* makeTables();
    QLayout* makePlot();
    void askDetails();
    void askSiblings();
    void showDetails(const api::KeyDetails& key);
    void showFacts(const api::KeyDetails& key, int radios);

    Session& m_session;
    QString m_id;
    std::optional<api::KeyDetails> m_key;
    Refresher m_detailsRefresher;
    Refresher m_siblingsRefresher;
    Label* m_title;
    Label* m_subtitle;
    QAction* m_toGroup = nullptr;
    Notice* m_notice;
    QWidget* m_body;
    Fact m_state;
    Fact m_holders;
    Fact m_checkValue;
    Fact m_exports;
    CellModel* m_timeline;
    CellModel* m_siblings;
    ConfirmationPlot* m_plot;
    Label* m_plotInWords;
};

} // namespace muster::ui
