#pragma once

#include "ui/grid/grid_model.h"

#include <QTableView>

namespace muster::ui {

/// Draws the grid. The names of members and of groups stay in place while it scrolls.
class GridView : public QTableView {
    Q_OBJECT

public:
    GridView(const Theme& theme, GridModel* model);

    /// MC IDs.
    QStringList usersInView() const;
    /// Not valid if there is none.
    QModelIndex selectedCell() const { return selectedIndexes().value(0); }
    /// What it says while it has no cells.
    void setEmptyText(const QString& text);
    /// After a change that the model has no signal for.
    void redraw();

signals:
    void rowsInViewChanged();

protected:
    void focusInEvent(QFocusEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    const Theme& m_theme;
    GridModel* m_model;
    QString m_emptyText;
};

} // namespace muster::ui
