class Vec:
    def __init__(self, x, y):
        self.x = x
        self.y = y


def add(a, b):
    return Vec(a.x + b.x, a.y + b.y)


def scale(a, k):
    return Vec(a.x * k, a.y * k)


class Ball:
    def __init__(self, pos, vel):
        self.pos = pos
        self.vel = vel
        self.bounces = 0

    def drag(self):
        return 1.0

    def step(self, dt):
        self.vel = scale(add(self.vel, Vec(0.0, -9.8 * dt)), self.drag())
        self.pos = add(self.pos, scale(self.vel, dt))
        if self.pos.y < 0:
            self.pos.y = -self.pos.y
            self.vel.y = abs(self.vel.y)
            self.bounces += 1
        if self.pos.x < 0 or self.pos.x > 100:
            self.vel.x = -self.vel.x


class Feather(Ball):
    def drag(self):
        return 0.999


def main():
    balls = [(Feather if i % 3 == 0 else Ball)(Vec(i / 3, 10.0 + i % 7), Vec(float(i % 5), 0.0)) for i in range(1, 201)]
    cells = [0] * 10
    for _ in range(1200):
        for b in balls:
            b.step(0.01)
            cells[min(9, max(0, int(b.pos.x / 10)))] += 1
    print(sum(b.bounces for b in balls))
    print(cells[3])


main()
