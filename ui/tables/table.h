#pragma once

#include "ui/tables/keyed_model.h"

#include <QTableView>

namespace muster::ui {

/// The console's table. Rows are of one height and widths are not measured from cells, so size costs nothing.
class Table : public QTableView {
    Q_OBJECT

public:
    Table(const Theme& theme, KeyedModel* model, const QString& name, const QString& accessibleName);

    /// How the columns share the width, until somebody drags one. A column with no share is hidden.
    void setShares(const QList<int>& shares);
    /// What it says while it has no rows.
    void setEmptyText(const QString& text);
    void sortBy(int column);
    /// For dialogs: with a frame and without headings.
    void setBoxed();

    /// From top to bottom.
    QStringList selectedKeys() const;
    void selectKey(const QString& key);

signals:
    /// The selected keys may have changed, by the user's doing or because a row has gone.
    void selectionTouched();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void shareWidth();

    const Theme& m_theme;
    KeyedModel* m_model;
    QList<int> m_shares;
    QString m_emptyText;
};

} // namespace muster::ui
