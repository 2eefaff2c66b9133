#pragma once

#include "ui/tables/record_model.h"
#include "ui/training/training_radios.h"

namespace muster::ui {

class RadioModel : public RecordModel<TrainingRadio> {
    Q_OBJECT

public:
    enum Column { Name, State };

    explicit RadioModel(QObject* parent);

private:
    QString keyOf(const TrainingRadio& radio) const override { return radio.user.text(); }
    Cell cellOf(const TrainingRadio& radio, int column) const override;
    bool isShown(const TrainingRadio& radio) const override;
    static Cell stateCell(const TrainingRadio& radio);
};

} // namespace muster::ui
