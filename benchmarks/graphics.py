"""BazzBasic's drawing against the same calls from plain Python on pygame. It opens no window."""

import io
import os

from measuring import ratio

from quintet import Session

os.environ.update(SDL_VIDEODRIVER="dummy", PYGAME_HIDE_SUPPORT_PROMPT="1")

import pygame

FRAMES = 20
LINES = """
FOR i$ = 0 TO 1999
    LINE (i$ % 640, 0)-(639 - i$ % 640, i$ % 480), i$ % 16
NEXT
"""
PIXELS = """
FOR y$ = 0 TO 99
    FOR x$ = 0 TO 199
        PSET (x$, y$), RGB(x$, y$, frame$)
    NEXT
NEXT
"""
PALETTE = [(17 * number, 255 - 17 * number, 128) for number in range(16)]


def plain_lines(screen: pygame.Surface, frame: int) -> None:
    for i in range(2000):
        pygame.draw.line(screen, PALETTE[i % 16], (i % 640, 0), (639 - i % 640, i % 480))


def plain_pixels(screen: pygame.Surface, frame: int) -> None:
    for y in range(100):
        for x in range(200):
            screen.set_at((x, y), (x, y, frame))


def main() -> None:
    session = Session("bazzbasic", stdout=io.StringIO())
    session.run("SCREEN 12")
    screen = pygame.display.set_mode((640, 480))
    for title, code, draw in (("2,000 lines", LINES, plain_lines), ("20,000 PSETs", PIXELS, plain_pixels)):

        def plain(draw=draw) -> None:
            for frame in range(FRAMES):
                draw(screen, frame)
                pygame.display.flip()

        for how, body in (("under SCREENLOCK", f"SCREENLOCK ON{code}SCREENLOCK OFF"), ("unlocked", code)):
            program = f"FOR frame$ = 0 TO {FRAMES - 1}\n{body}\nNEXT"
            times = ratio(lambda program=program: session.run(program), plain, runs=7)
            print(f"A frame of {title}, {how}: {times:.2f}× plain pygame")


if __name__ == "__main__":
    main()
