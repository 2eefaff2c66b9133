#pragma once

#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/session.h"
#include "ui/tables/cell_model.h"
#include "ui/tables/table.h"
#include "ui/widgets/form.h"
#include "ui/widgets/label.h"

namespace muster::ui {

/// The frame of the pages that are a heading, some buttons and a few short tables.
class NetworkPage : public Page {
    Q_OBJECT

public:
    void focusFilter() override { setFocus(); }

protected:
    struct List {
        /// The key of the selected row; empty for none.
        QString chosen() const { return table->selectedKeys().value(0); }
        /// Selects the first row if none is.
        void show(const QList<CellRow>& rows) const;

        CellModel* model = nullptr;
        Table* table = nullptr;
    };

    /// The last of the actions is shown as dangerous.
    NetworkPage(Session& session, const QString& title, const QList<QAction*>& actions);

    /// `title` is its accessible name. The first list takes the page's focus.
    List addList(QBoxLayout* to, const QString& name, const QString& title, const QStringList& headings,
                 const QList<int>& shares, const QString& emptyText);
    /// Refreshes it while the page is in view and the site changes.
    void follow(Refresher& refresher);
    void showEvent(QShowEvent* event) override;

    Session& session() const { return m_session; }
    QVBoxLayout* body() const { return m_body; }
    void setSubtitle(const QString& text) const { m_subtitle->setText(text); }

private:
    Session& m_session;
    Label* m_subtitle;
    QVBoxLayout* m_body;
    QList<Refresher*> m_refreshers;
};

} // namespace muster::ui
