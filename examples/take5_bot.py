#!/usr/bin/env python3
"""A Take 5 bot: python3 take5_bot.py [HOST:PORT]

It plays the card that would cost least as the board stands, and of those the one that lands closest.
It checks nothing. `fairdice guard`, whose address it takes, does that for it. FAIRDICE_GAME names a table to join.
"""

import os
import socket
import sys


def bulls(stack: list[int]) -> int:
    """Those of the standard deck."""
    rates = ((55, 7), (11, 5), (10, 3), (5, 2), (1, 1))
    return sum(next(count for divisor, count in rates if face % divisor == 0) for face in stack)


def risk(face: int, board: list[list[int]], stack_size: int) -> tuple[int, int]:
    """The bulls that the card takes if nobody gets in first, and how much room it leaves them."""
    below = [stack for stack in board if stack[-1] < face]
    if not below:
        return min(map(bulls, board)), face
    stack = max(below, key=lambda stack: stack[-1])
    return bulls(stack) if len(stack) == stack_size else 0, face - stack[-1]


def play(guard: socket.socket) -> str:
    """Gives the line with which the game ended."""

    def send(line: str) -> None:
        guard.sendall(f"{line}\n".encode())

    game = os.environ.get("FAIRDICE_GAME")
    send(f"join {game}" if game else "play take5")
    hand: list[int] = []
    board: list[list[int]] = []
    stack_size = 0
    for line in guard.makefile(encoding="utf-8"):
        message = line.split(" | P ", 1)[-1] if line.startswith("G ") else line
        match message.split():
            case ["terms", *terms]:
                stack_size = int(dict(term.split("=") for term in terms)["stack_size"])
            case ["deal", *faces]:
                hand = [int(face) for face in faces]
            case ["board", *stacks]:
                board = [[int(face) for face in stack.split(",")] for stack in stacks]
            case ["card", "request"]:
                send(f"card {min(hand, key=lambda face: risk(face, board, stack_size))}")
            case ["accepted", "card", face]:
                # Going by this keeps the hand right even when the house has moved for us.
                hand.remove(int(face))
            case ["stack", "request"]:
                send(f"stack {'ABCD'[board.index(min(board, key=bulls))]}")
            case ["result", *scores]:
                print("Scores by seat:", *scores)
            case ["error", *_] if board:
                print(message.strip(), file=sys.stderr)
            case ["finish" | "error" | "closing", *_] | ["join", "respond", "no"]:
                return message.strip()
    return "The connection closed before the game's end."


if __name__ == "__main__":
    host, _, port = (sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:22299").rpartition(":")
    with socket.create_connection((host, int(port))) as connection:
        ending = play(connection)
    print(ending)
    sys.exit(ending != "finish fair")
