muster_library(ui MOC PRECOMPILE WIDGETS
    SOURCES
        audit/audit_filters.cpp audit/audit_model.cpp audit/audit_page.cpp
        backups/backup_commands.cpp backups/backup_dialog.cpp backups/hold_banner.cpp backups/release_dialog.cpp
        backups/restore_dialog.cpp
        board/board_page.cpp widgets/fact.cpp board/group_details.cpp board/group_list.cpp board/key_facts.cpp
        widgets/key_link.cpp board/schedule_facts.cpp board/state_chips.cpp
        dialogs/commands.cpp groups/emergency_commands.cpp groups/group_commands.cpp regroups/plan_commands.cpp
        regroups/regroup_commands.cpp members/user_commands.cpp
        start/connect_dialog.cpp
        dialogs/change_dialog.cpp dialogs/cut_off_view.cpp dialogs/dialect_field.cpp dialogs/dialog.cpp
        members/enrol_dialog.cpp members/exposure_dialog.cpp members/exposure_view.cpp widgets/file_field.cpp
        dialogs/files_dialog.cpp groups/group_dialog.cpp members/lost_radio_dialog.cpp regroups/regroup_preview.cpp
        dialogs/picker.cpp regroups/plan_dialog.cpp members/progress_view.cpp groups/receive_only_dialog.cpp
        regroups/regroup_dialog.cpp dialogs/change_summary.cpp groups/rotate_dialog.cpp start/site_dialogs.cpp
        members/user_dialog.cpp
        dialogs/password_dialog.cpp integration/sign_in_card.cpp
        grid/grid_model.cpp grid/grid_page.cpp grid/grid_view.cpp
        import/column_list.cpp import/import_dialog.cpp import/reading_view.cpp import/roster_commands.cpp
        import/roster_input.cpp
        integration/connection_test_dialog.cpp integration/identity_provider_card.cpp integration/integration_dialog.cpp
        integration/handsets_card.cpp
        integration/kms_card.cpp integration/mc_servers_card.cpp integration/sip_core_card.cpp
        integration/system_card.cpp integration/upstream_card.cpp
        keys/confirmation_plot.cpp keys/key_page.cpp keys/key_rows.cpp
        members/members_page.cpp members/user_model.cpp members/user_page.cpp members/user_panel.cpp
        members/user_rows.cpp
        network/interworking_commands.cpp network/interworking_page.cpp network/network_page.cpp
        network/partner_commands.cpp network/partners_page.cpp network/signalling_commands.cpp
        network/signalling_page.cpp
        operators/account_dialogs.cpp operators/operator_commands.cpp operators/operators_dialog.cpp session/roles.cpp
        reports/lock_out_report_dialog.cpp reports/report_commands.cpp reports/report_dialog.cpp
        search/hit_model.cpp search/search_box.cpp
        session/actions.cpp session/page.h session/refresher.cpp session/session.cpp
        settings/address_fields.cpp settings/certificate_dialog.cpp settings/new_passphrase_fields.cpp
        settings/passphrase_dialog.cpp settings/settings_commands.cpp settings/settings_dialog.cpp
        start/create_site_dialog.cpp groups/everyone_dialog.cpp start/next_step_strip.cpp start/setup_flow.cpp
        start/step_trail.cpp
        tables/keyed_model.cpp tables/member_model.cpp tables/table.cpp
        theme/marks.cpp theme/theme.cpp theme/translations.cpp theme/wording.cpp
        training/hint_strip.cpp training/radio_model.cpp training/radio_panel.cpp
        widgets/button.cpp widgets/form.cpp widgets/indicators.cpp widgets/label.cpp widgets/notice.cpp
        widgets/tab_stops.cpp
        window/appearance.cpp window/attention_strip.cpp window/concerns.cpp window/concerns_dialog.cpp
        window/emergency_banner.cpp window/idle_watch.cpp window/lock_page.cpp window/main_window.cpp
        window/site_view.cpp window/start_page.cpp window/status_strip.cpp
    PUBLIC muster_api Qt6::Widgets
    PRIVATE muster_reports muster_sheets muster_typeset)

set(resources icons/chevron.svg icons/dot.svg icons/muster.svg icons/tick.svg themes/console.qss themes/dark.json
    themes/light.json)
list(TRANSFORM resources PREPEND ${PROJECT_SOURCE_DIR}/resources/)
qt_add_resources(muster_ui console BASE ${PROJECT_SOURCE_DIR}/resources PREFIX / FILES ${resources})
