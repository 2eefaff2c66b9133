#pragma once

#include "api/views.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

class QBoxLayout;

namespace muster::ui {

/// The card over a group's members: how many hold the key, which key it is, and who else could listen.
class KeyFacts : public QFrame {
    Q_OBJECT

public:
    explicit KeyFacts(const Theme& theme);

    /// `outsiders` is empty until the site has said.
    void showGroup(const api::GroupSummary& group, std::optional<int> outsiders, Instant now);

private:
    struct Fact {
        Label* caption = nullptr;
        Label* value = nullptr;
        Label* note = nullptr;

        void set(const QString& newCaption, const QString& newValue, const QString& newNote,
                 Face noteFace = Face::Small, Token tone = Token::Text) const;
    };

    static Fact addFact(QBoxLayout* to, const QString& name, int share);
    void showOwnKey(const api::GroupSummary& group, Instant now);
    void showRegroupKey(const api::GroupSummary& group, std::optional<int> outsiders, Instant now);

    Label* m_holders;
    ReadinessBar* m_bar;
    Fact m_basis;
    Fact m_key;
    Fact m_reach;
};

} // namespace muster::ui
