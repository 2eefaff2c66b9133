#pragma once

#include "ui/theme/marks.h"

#include <QAbstractTableModel>

namespace muster::ui {

/// What one cell shows. The text is never markup.
struct Cell {
    QString text;
    Face face = Face::Body;
    Token tone = Token::Text;
    Mark mark = Mark::None;
    /// If empty, the text.
    QString toolTip;

    /// Names, which are in the heavier faces, lose their middle: an agency's begin alike and differ at the end.
    Qt::TextElideMode elision() const
    {
        return face == Face::Medium || face == Face::Strong ? Qt::ElideMiddle : Qt::ElideRight;
    }
};

/// A table whose rows are known by a key. It never resets, so that selection and scroll position survive updates.
class KeyedModel : public QAbstractTableModel {
    Q_OBJECT

public:
    static constexpr int cellRole = Qt::UserRole;

    KeyedModel(QStringList headings, QObject* parent);

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    QVariant data(const QModelIndex& index, int role) const override;

    QString keyAt(int row) const { return m_keys.value(row); }
    /// -1 if it is not shown.
    int rowOf(const QString& key) const { return static_cast<int>(m_keys.indexOf(key)); }

signals:
    /// After each update. A selected row that has gone is deselected without a signal from the selection model.
    void arranged();

protected:
    /// Shows these rows, in this order, and has views read all cells again. Keys must be distinct.
    void arrange(const QStringList& keys);
    virtual Cell cellAt(int row, int column) const = 0;

private:
    void move(const QStringList& keys);

    QStringList m_headings;
    QStringList m_keys;
};

} // namespace muster::ui
