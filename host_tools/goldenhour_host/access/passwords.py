"""Passwords that machines keep."""

import base64
import hashlib
import secrets

import bcrypt

from goldenhour_host.access.manifest import Hashes

# Nobody can guess 192 random bits however cheap the hash, and a whole fleet logs in at once after an outage.
_BCRYPT_COST = 4
_PBKDF2_ROUNDS = 101


def new_password() -> str:
    return secrets.token_hex(24)


def hash_for_brokers(password: str) -> Hashes:
    salt = secrets.token_bytes(12)
    digest = hashlib.pbkdf2_hmac("sha512", password.encode(), salt, _PBKDF2_ROUNDS)
    return Hashes(
        nats=bcrypt.hashpw(password.encode(), bcrypt.gensalt(_BCRYPT_COST, prefix=b"2a")).decode(),
        mosquitto=f"$7${_PBKDF2_ROUNDS}${base64.b64encode(salt).decode()}${base64.b64encode(digest).decode()}",
    )
