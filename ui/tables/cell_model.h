#pragma once

#include "ui/tables/record_model.h"

namespace muster::ui {

struct CellRow {
    QString key;
    QList<Cell> cells;
};

/// For tables short enough that all their cells can be made beforehand.
class CellModel final : public RecordModel<CellRow> {
public:
    using RecordModel::RecordModel;

private:
    QString keyOf(const CellRow& record) const override { return record.key; }
    Cell cellOf(const CellRow& record, int column) const override { return record.cells.value(column); }
};

} // namespace muster::ui
