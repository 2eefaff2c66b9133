#pragma once

#include "ui/session/session.h"

#include <QScrollArea>

namespace muster::ui {

/// A line in words, over every page, for each group in clear or refused and each radio's emergency alert.
class EmergencyBanner : public QScrollArea {
    Q_OBJECT

public:
    explicit EmergencyBanner(Session& session);

    /// Whether the banner has a line about this group.
    static bool isAbout(const api::GroupSummary& group);

signals:
    void cancelWanted(const muster::GroupId& group, const muster::UserId& user);

private:
    struct Line {
        QString headline;
        QString text;
        GroupId group;
        /// Null unless it is an alert.
        UserId user;

        bool operator==(const Line&) const = default;
    };

    QList<Line> lines() const;
    void review();
    QWidget* makeLine(const Line& line, qsizetype place);
    int lineHeight() const { return fontMetrics().height() + 17; }

    Session& m_session;
    QList<Line> m_lines;
};

} // namespace muster::ui
