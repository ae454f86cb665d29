FLOORS = 20
seed = 11


def rand(n):
    global seed
    seed = seed * 16807 % 2147483647
    return seed % n


def main():
    waiting = [[] for _ in range(FLOORS)]
    cars = [{"floor": 5 * i, "heading": 1, "riders": []} for i in range(4)]
    served = waited = 0
    for tick in range(200000):
        if rand(10) < 7:
            waiting[rand(FLOORS)].append({"target": rand(FLOORS), "since": tick})
        for car in cars:
            staying = []
            for rider in car["riders"]:
                if rider["target"] == car["floor"]:
                    served += 1
                    waited += tick - rider["since"]
                else:
                    staying.append(rider)
            queue = waiting[car["floor"]]
            while queue and len(staying) < 8:
                staying.append(queue.pop(0))
            car["riders"] = staying
            if not 0 <= car["floor"] + car["heading"] < FLOORS:
                car["heading"] = -car["heading"]
            car["floor"] += car["heading"]
    print(served, waited)


main()
