"""Rolls a d6 in its turn at a `rolls` table, ten times, and checks every draw itself. See spec/text.md."""
import hashlib
import hmac
import itertools
import os
import secrets
import socket
import sys


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest().upper()


def check(holds: bool, lie: str) -> None:
    if not holds:
        sys.exit(f"Fraud by the server: {lie}")


def dice(key: str, count: int, sides: int) -> list[int]:
    blocks = (hmac.digest(bytes.fromhex(key), str(n).encode(), "sha256") for n in itertools.count())
    words = (int.from_bytes(block[at:at + 4], "big") for block in blocks for at in range(0, 32, 4))
    return list(itertools.islice((word % sides + 1 for word in words if word < 2**32 - 2**32 % sides), count))


host, port = os.environ.get("FAIRDICE_SERVER", "127.0.0.1:22200").rsplit(":", 1)
link = socket.create_connection((host, int(port)))
game = os.environ.get("FAIRDICE_GAME")
link.sendall(f"G {game} | P join request\n".encode() if game else b"new rolls size=2 bots=1\njoin request\n")
terms, seed, purpose, secret, seat, size, rolls = "", "", "", secrets.token_hex(32), 0, 0, 0
digests: dict[int, str] = {}  # each committed seat's current digest
shares: dict[int, str] = {}
ready, owed = False, ""
for line in link.makefile(encoding="utf-8"):
    verb, _, rest = line.rstrip("\n").split(" | P ", 1)[-1].partition(" ")
    words, replies = rest.split(), []
    if verb == "terms":
        terms = rest
    elif verb == "seed":
        seed = rest
        check(seed.split(" ^ ")[3].startswith(sha256(terms)), "the seed does not fix the terms")
        replies.append(f"digest reveal {sha256(seed + secret)}")
    elif verb == "id":
        seat = int(rest)
    elif verb == "size":
        size = int(rest)
        replies.append("digest request all")
    elif verb == "digest":
        digests |= {} if words[2] == "-" else {int(words[1]): words[2]}
        ready = int(words[1]) == size
        replies += ["roll d6"] if ready and seat == 1 else []
    elif verb == "draw":
        owed, _, purpose = rest.partition(" ")
    elif verb == "share":
        check(sha256(seed + words[2]) == digests.get(int(words[1])), "a secret does not match its digest")
        shares[int(words[1])], digests[int(words[1])] = words[2], words[3]
    elif verb == "rolled":
        check(shares.keys() == digests.keys(), "a share is missing")
        rolls += 1
        roller, spec = purpose.split()[:2]
        count, sides = spec.replace("-", "+").split("+")[0].split("d")  # this bot checks dice, not shuffles
        key = sha256(f"{seed}draw {rolls} {purpose} {' '.join(shares.pop(each) for each in sorted(digests))}")
        check([int(value) for value in words] == [rolls, *dice(key, int(count or 1), int(sides))], "wrong values")
        print(f"seat {roller} rolled {spec}: {' '.join(words[1:])}")
        replies += ["roll d6" if rolls < 10 * size else "closing"] if int(roller) % size + 1 == seat else []
    elif verb in ("finish", "error") or (verb, rest) == ("join", "respond no"):
        print(verb, rest)
        sys.exit(rest != "fair")
    if ready and owed:  # reveal only with every digest in hand, this seat's among them and none twice
        check(digests.get(seat) == sha256(seed + secret) and len(set(digests.values())) == len(digests), "bad digests")
        revealed, secret = secret, secrets.token_hex(32)
        replies.append(f"share {owed} {revealed} {sha256(seed + secret)}")
        owed = ""
    link.sendall("".join(f"{reply}\n" for reply in replies).encode())
sys.exit("The server closed the connection.")
