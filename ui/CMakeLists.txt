muster_library(ui MOC PRECOMPILE WIDGETS
    SOURCES
        audit/audit_filters.cpp audit/audit_model.cpp audit/audit_page.cpp
        board/board_page.cpp board/fact.cpp board/group_details.cpp board/group_list.cpp board/key_facts.cpp
        board/key_link.cpp board/schedule_facts.cpp board/state_chips.cpp
        commands/commands.cpp commands/emergency_commands.cpp commands/group_commands.cpp
        commands/plan_commands.cpp commands/regroup_commands.cpp commands/user_commands.cpp
        dialogs/change_dialog.cpp dialogs/dialog.cpp dialogs/enrol_dialog.cpp dialogs/exposure_dialog.cpp
        dialogs/exposure_view.cpp dialogs/group_dialog.cpp dialogs/import_dialog.cpp dialogs/lost_radio_dialog.cpp
        dialogs/outlook_view.cpp dialogs/picker.cpp dialogs/progress_view.cpp dialogs/receive_only_dialog.cpp
        dialogs/regroup_dialog.cpp dialogs/report_view.cpp dialogs/rotate_dialog.cpp
        dialogs/cut_off_view.cpp dialogs/plan_dialog.cpp dialogs/site_dialogs.cpp dialogs/user_dialog.cpp
        grid/grid_model.cpp grid/grid_page.cpp grid/grid_view.cpp
        keys/confirmation_plot.cpp keys/key_page.cpp keys/key_rows.cpp
        members/members_page.cpp members/user_model.cpp members/user_page.cpp members/user_panel.cpp
        members/user_rows.cpp
        search/hit_model.cpp search/search_box.cpp
        session/actions.cpp session/page.h session/refresher.cpp session/session.cpp
        tables/keyed_model.cpp tables/member_model.cpp tables/table.cpp
        theme/marks.cpp theme/theme.cpp theme/translations.cpp theme/wording.cpp
        training/hint_strip.cpp training/radio_model.cpp training/radio_panel.cpp
        widgets/button.cpp widgets/form.cpp widgets/indicators.cpp widgets/label.cpp widgets/notice.cpp
        widgets/tab_stops.cpp
        window/attention_strip.cpp window/emergency_banner.cpp window/main_window.cpp window/site_view.cpp
        window/appearance.cpp window/idle_watch.cpp window/lock_page.cpp
        window/start_page.cpp window/status_strip.cpp window/concerns.cpp window/concerns_dialog.cpp
    PUBLIC muster_api Qt6::Widgets
    PRIVATE muster_sheets)

set(resources icons/chevron.svg icons/dot.svg icons/muster.svg icons/tick.svg themes/console.qss themes/dark.json
    themes/light.json)
list(TRANSFORM resources PREPEND ${PROJECT_SOURCE_DIR}/resources/)
qt_add_resources(muster_ui console BASE ${PROJECT_SOURCE_DIR}/resources PREFIX / FILES ${resources})
