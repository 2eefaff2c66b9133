pkg_check_modules(CJOSE REQUIRED IMPORTED_TARGET cjose)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(LIBXML2 REQUIRED IMPORTED_TARGET libxml-2.0)

muster_library(documents PRECOMPILE QT
    SOURCES tokens/access_token.cpp files/enrolment.cpp kms/kms_path.cpp json/secret_json.cpp common/service_names.cpp tokens/token_answer.cpp
        common/utf8.cpp common/warning.cpp xcap/xcap_path.cpp
        protection/encrypted_uri.cpp xcap/group_document.cpp sip/info_body.cpp kms/kms_inspection.cpp kms/kms_request.cpp kms/kms_response.cpp
        sip/poc_settings.cpp common/protection_keys.cpp sip/regroup_body.cpp sip/resource_lists.cpp protection/signatures.cpp common/transport_keys.cpp
        xcap/configuration.cpp xcap/user_profile.cpp xcap/xcap_diff.cpp
        common/dialects.cpp xcap/gmop.cpp files/interworking.cpp json/json_parts.cpp sip/mbms.cpp tokens/openid.cpp files/server_account.cpp files/partner_file.cpp sip/partner_note.cpp
        sip/affiliation_body.cpp
        xcap/gktps.cpp xcap/regroup_marks.cpp
        detail/canonical_xml.cpp kms/kms_envelope.cpp kms/kms_keys.cpp detail/libxml.cpp detail/xml_element.cpp
        detail/xml_encryption.cpp detail/xml_parser.cpp detail/xml_signature.cpp detail/xml_values.cpp
        detail/xml_writer.cpp
    PUBLIC muster_crypto muster_mikey muster_model
    PRIVATE OpenSSL::Crypto PkgConfig::CJOSE PkgConfig::JANSSON PkgConfig::LIBXML2)
