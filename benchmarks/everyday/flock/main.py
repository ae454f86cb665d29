import math


class Bird:
    def __init__(self, n):
        self.x, self.y = n * 7 % 40 + 0.5, n * 11 % 30 + 0.25
        self.dx, self.dy = (n % 5 - 2) / 4, (n % 3 - 1) / 2


def main():
    birds = [Bird(n) for n in range(60)]
    meetings = 0
    for _ in range(900):
        for bird in birds:
            near, dx, dy = 0, 0.0, 0.0
            for other in birds:
                across, down = other.x - bird.x, other.y - bird.y
                if math.sqrt(across * across + down * down) < 6:
                    near += 1
                    dx += other.dx
                    dy += other.dy
            meetings += near
            bird.dx += (dx / near - bird.dx) / 64
            bird.dy += (dy / near - bird.dy) / 64
            bird.x += bird.dx
            bird.y += bird.dy
            if bird.x < 0 or bird.x > 40:
                bird.dx = -bird.dx
            if bird.y < 0 or bird.y > 30:
                bird.dy = -bird.dy
    print(meetings)


main()
