pkg_check_modules(CJOSE REQUIRED IMPORTED_TARGET cjose)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(LIBXML2 REQUIRED IMPORTED_TARGET libxml-2.0)

muster_library(documents PRECOMPILE QT
    SOURCES access_token.cpp enrolment.cpp kms_path.cpp secret_json.cpp service_names.cpp token_answer.cpp
        utf8.cpp warning.cpp xcap_path.cpp
        encrypted_uri.cpp group_document.cpp info_body.cpp kms_inspection.cpp kms_request.cpp kms_response.cpp
        poc_settings.cpp protection_keys.cpp regroup_body.cpp resource_lists.cpp signatures.cpp transport_keys.cpp
        user_profile.cpp xcap_diff.cpp
        dialects.cpp gmop.cpp interworking.cpp json_parts.cpp mbms.cpp openid.cpp server_account.cpp partner_file.cpp partner_note.cpp
        detail/gktps.cpp detail/regroup_marks.cpp
        detail/canonical_xml.cpp detail/kms_envelope.cpp detail/kms_keys.cpp detail/libxml.cpp detail/xml_element.cpp
        detail/xml_encryption.cpp detail/xml_parser.cpp detail/xml_signature.cpp detail/xml_values.cpp
        detail/xml_writer.cpp
    PUBLIC muster_crypto muster_mikey muster_model
    PRIVATE OpenSSL::Crypto PkgConfig::CJOSE PkgConfig::JANSSON PkgConfig::LIBXML2)
