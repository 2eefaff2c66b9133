#include "ui/dialogs/dialect_field.h"

#include "ui/widgets/form.h"

#include <QComboBox>

namespace muster::ui {

std::function<Dialect()> addDialectField(ChangeDialog* dialog, Dialect dialect)
{
    QComboBox* box = comboBox("dialect");
    box->addItems({ChangeDialog::tr("Standard"), ChangeDialog::tr("Streamwide"), ChangeDialog::tr("OpenMCX"),
                   ChangeDialog::tr("Softil"), ChangeDialog::tr("Alea")});
    box->setCurrentIndex(static_cast<int>(dialect));
    addField(dialog->form(), ChangeDialog::tr("Dialect in which keys are sent"), box);
    QObject::connect(box, &QComboBox::currentIndexChanged, dialog, &ChangeDialog::revise);
    return [box] { return static_cast<Dialect>(box->currentIndex()); };
}

} // namespace muster::ui
