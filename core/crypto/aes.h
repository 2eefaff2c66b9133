#pragma once

#include "crypto/secret.h"

// A key of the wrong size throws `InvalidKey`.
namespace muster::crypto {

inline constexpr std::size_t aesBlockSize = 16;
inline constexpr std::size_t gcmTagSize = 16;

/// AES-GCM with a key of 16 or 32 octets; returns ciphertext ‖ tag. The nonce has 1 to 128 octets, and must never
/// come twice under one key.
Bytes aesGcmSeal(ByteView key, ByteView nonce, ByteView plaintext, ByteView associatedData = {});
/// Throws `CannotDecrypt`.
SecretBytes aesGcmOpen(ByteView key, ByteView nonce, ByteView sealed, ByteView associatedData = {});

/// AES-128-CBC without padding, so the plaintext is whole blocks. It gives no integrity.
Bytes aesCbcEncrypt(ByteView key, ByteView iv, ByteView plaintext);
/// Throws `CannotDecrypt` unless the ciphertext is whole blocks.
SecretBytes aesCbcDecrypt(ByteView key, ByteView iv, ByteView ciphertext);

/// RFC 3394, under a key of 16 or 32 octets. What is wrapped is a multiple of 8 octets, and at least 16.
Bytes aesKeyWrap(ByteView wrappingKey, ByteView key);
/// Throws `CannotDecrypt`.
SecretBytes aesKeyUnwrap(ByteView wrappingKey, ByteView wrapped);

} // namespace muster::crypto
