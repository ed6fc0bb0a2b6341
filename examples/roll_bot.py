#!/usr/bin/env python3
"""Rolls a d6 in its turn at a `rolls` table, ten times: python3 roll_bot.py [HOST:PORT]

It checks nothing. `fairdice guard`, whose address it takes, does that for it. FAIRDICE_GAME names a table to join.
"""

import os
import socket
import sys

host, _, port = (sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:22299").rpartition(":")
guard = socket.create_connection((host, int(port)))


def send(line: str) -> None:
    guard.sendall(f"{line}\n".encode())


game = os.environ.get("FAIRDICE_GAME")
send(f"join {game}" if game else "play rolls size=2")
seat = size = roller = 0
spec = ""
for line in guard.makefile(encoding="utf-8"):
    message = line.split(" | P ", 1)[-1] if line.startswith("G ") else line
    match message.split():
        case ["id", number]:
            seat = int(number)
        case ["size", number]:
            size = int(number)
        case ["seat", number, _] if int(number) == size and seat == 1:
            send("roll d6")
        case ["draw", _, number, spec, *_]:
            roller = int(number)
        case ["rolled", number, *values]:
            print(f"seat {roller} rolled {spec}:", *values)
            if roller % size + 1 == seat:
                send("roll d6" if int(number) < 10 * size else "closing")
        case ["finish", verdict, *reason]:
            print("finish", verdict, *reason)
            sys.exit(verdict != "fair")
        case ["error", "out-of-order", *_] if size:
            pass  # Another player has just ended the game.
        case ["error", *_] | ["closing"] | ["join", "respond", "no"]:
            sys.exit(message.strip())
sys.exit("The connection closed before the game's end.")
