#!/usr/bin/env python3
"""A Take 5 bot for the JSON door: python3 json_bot.py [HOST:PORT]

It plays the card that would cost least as the board stands, and of those the one that lands closest.
"""

import json
import os
import socket
import sys
from typing import TypedDict


class Card(TypedDict):
    face: int
    bull: int


Board = dict[str, list[Card]]


def bulls(stack: list[Card]) -> int:
    return sum(card["bull"] for card in stack)


def risk(card: Card, board: Board, stack_size: int) -> tuple[int, int]:
    """The bulls that the card takes if nobody gets in first, and how much room it leaves them."""
    below = [stack for stack in board.values() if stack[-1]["face"] < card["face"]]
    if not below:
        return min(map(bulls, board.values())), card["face"]
    stack = max(below, key=lambda stack: stack[-1]["face"])
    return bulls(stack) if len(stack) == stack_size else 0, card["face"] - stack[-1]["face"]


def play(server: socket.socket) -> int:
    def send(kind: str, data: object) -> None:
        server.sendall(json.dumps({"type": kind, "data": data}).encode() + b"\n")

    hand: list[Card] = []
    seat = stack_size = 0
    send("register_request", None)
    for line in server.makefile(encoding="utf-8"):
        message = json.loads(line)
        kind, data = message["type"], message["data"]
        if kind == "register_response":
            seat, stack_size = data["id"], data["config"]["stack_size"]
        elif kind == "deal":
            hand = data
        elif kind == "play_request":
            send("play_response", min(hand, key=lambda card: risk(card, data, stack_size)))
        elif kind == "played":
            # Going by this keeps the hand right even when the house has moved for us.
            hand.remove(next(played["card"] for played in data if played["id"] == seat))
        elif kind == "choose_request":
            send("choose_response", min(data, key=lambda name: bulls(data[name])))
        elif kind == "game_over":
            print(f"I had seat {seat}. Scores:", json.dumps(data))
            return 0
        elif kind == "error":
            print(data["message"], file=sys.stderr)
            if not seat:
                break
    return 1


if __name__ == "__main__":
    address = sys.argv[1] if len(sys.argv) > 1 else os.environ.get("FAIRDICE_TAKE5_SERVER", "127.0.0.1:22204")
    host, _, port = address.rpartition(":")
    with socket.create_connection((host, int(port))) as connection:
        sys.exit(play(connection))
