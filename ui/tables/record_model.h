#pragma once

#include "model/name_order.h"
#include "ui/tables/keyed_model.h"
#include "ui/theme/wording.h"

#include <numeric>

namespace muster::ui {

/// A keyed table of the site's views, which sorts and filters them itself. With no proxy between, a row's record is
/// always the one that the row shows.
template <typename Record>
class RecordModel : public KeyedModel {
public:
    using KeyedModel::KeyedModel;

    void setRecords(QList<Record> records)
    {
        m_records = std::move(records);
        m_places.clear();
        m_places.reserve(m_records.size());
        for (qsizetype place = 0; place < m_records.size(); ++place) {
            m_places.insert(keyOf(m_records.at(place)), place);
        }
        sort(m_sortColumn, m_sortOrder);
    }

    /// Also those that the filter hides.
    const QList<Record>& records() const { return m_records; }
    /// Null if there is none. Good until the next `setRecords`.
    const Record* find(const QString& key) const
    {
        const auto place = m_places.constFind(key);
        return place == m_places.cend() ? nullptr : &m_records.at(*place);
    }
    const Record* recordAt(int row) const { return find(keyAt(row)); }

    void setFilter(const QString& text)
    {
        m_filter = text.trimmed();
        refilter();
    }

    /// Ties keep the order that the records came in, and so does column -1.
    void sort(int column, Qt::SortOrder order) override
    {
        m_sortColumn = column;
        m_sortOrder = order;
        m_order.resize(m_records.size());
        std::iota(m_order.begin(), m_order.end(), 0);
        if (column >= 0) {
            const auto precedes = [&](qsizetype a, qsizetype b) {
                return order == Qt::AscendingOrder ? isBefore(m_records.at(a), m_records.at(b), column)
                                                   : isBefore(m_records.at(b), m_records.at(a), column);
            };
            const auto goesFirst = [&](qsizetype a, qsizetype b) { return a < b ? !precedes(b, a) : precedes(a, b); };
            // The site mostly sends them in the order that is wanted.
            if (!std::ranges::is_sorted(m_order, goesFirst)) {
                std::ranges::sort(m_order, goesFirst);
            }
        }
        refilter();
    }

protected:
    virtual QString keyOf(const Record& record) const = 0;
    virtual Cell cellOf(const Record& record, int column) const = 0;
    virtual bool isShown(const Record& /*record*/) const { return true; }
    virtual bool isBefore(const Record& a, const Record& b, int column) const
    {
        return comesBefore(cellOf(a, column).text, cellOf(b, column).text);
    }

    bool matches(const QString& text) const { return text.contains(m_filter, Qt::CaseInsensitive); }
    bool matches(const QStringList& texts) const
    {
        return std::ranges::any_of(texts, [this](const QString& text) { return matches(text); });
    }

    void refilter()
    {
        QStringList keys;
        for (const qsizetype place : m_order) {
            if (const Record& record = m_records.at(place); isShown(record)) {
                keys.append(keyOf(record));
            }
        }
        arrange(keys);
    }

private:
    Cell cellAt(int row, int column) const final
    {
        const Record* record = recordAt(row);
        return record != nullptr ? cellOf(*record, column) : Cell();
    }

    QList<Record> m_records;
    QHash<QString, qsizetype> m_places;
    std::vector<qsizetype> m_order;
    QString m_filter;
    int m_sortColumn = -1;
    Qt::SortOrder m_sortOrder = Qt::AscendingOrder;
};

} // namespace muster::ui
